"""One file for each entry of `options.METHODS`, with a function `solve`."""
