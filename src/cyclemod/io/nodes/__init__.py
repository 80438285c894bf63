"""What a user knows of the nodes: attributes, partitions and coordinates."""
