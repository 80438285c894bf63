"""The kinds of input. Each is a `Data`, and no other package asks which one it has."""
