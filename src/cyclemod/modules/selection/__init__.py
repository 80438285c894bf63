"""Choosing the scale and the resolution without labels."""
