"""What a run found, and the tables, pictures and pages that show it."""
