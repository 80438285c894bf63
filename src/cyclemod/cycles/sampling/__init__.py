"""Walkers, loop erasure, and the batches that make a sample."""
