"""Inputs with a known answer. A function that takes a `seed` draws one at random."""
