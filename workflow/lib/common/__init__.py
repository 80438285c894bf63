"""What the paper, the studies and the overview share."""
