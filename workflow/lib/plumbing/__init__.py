"""What the rules need to know before any job starts. It imports nothing heavy."""
