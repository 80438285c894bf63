"""results/index.html, the one page from which all results can be read."""
