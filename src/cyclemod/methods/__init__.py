"""The methods that find modules. Each is an entry of `options.METHODS`."""
