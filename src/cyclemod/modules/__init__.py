"""From the communication graph to modules: the methods, and the choice of their scale."""
