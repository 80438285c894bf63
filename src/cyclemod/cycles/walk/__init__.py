"""The random walk on a network: strong components, stationary law and flow."""
