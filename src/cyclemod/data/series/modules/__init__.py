"""Find the modules of a series, and the description of a frame that shows them best."""
