"""Read events and paths."""
