"""The comparison of several results."""
