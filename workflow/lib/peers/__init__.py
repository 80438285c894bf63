"""Methods from other libraries. Each is a function from a `Task` to what it `Found`."""
