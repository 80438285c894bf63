"""The experiments of arXiv:1407.8039, as the workflow runs them. None of this is public API."""
