"""Every measured figure of the docs. Run `make bench`."""
