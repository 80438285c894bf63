"""The comparison with peers, as the workflow runs it. None of this is public API."""
