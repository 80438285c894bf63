"""Cycle weights: the ways to get them, and the one type that holds them."""
