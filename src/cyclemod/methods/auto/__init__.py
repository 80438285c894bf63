"""The recommended answer, for the whole network. docs/method.md gives its rules."""
