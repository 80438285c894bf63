"""From files and Python objects to a checked `Network` or `Trajectories`."""
