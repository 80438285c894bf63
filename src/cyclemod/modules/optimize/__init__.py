"""The search for the partition with the largest Q or Q̄."""
