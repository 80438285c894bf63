"""report.html: one file that works offline, and stays short at any size of network."""
