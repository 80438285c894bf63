"""How far to trust an answer: resampling, null models, and the choice of scale."""
