"""The maximizer of modularity, and the choice among partitions."""
