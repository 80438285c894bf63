"""How far to trust an answer: resampling and null models."""
