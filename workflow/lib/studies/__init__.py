"""A sweep over inputs, steps, seeds and methods: generate, sample, decompose, partition, score."""
