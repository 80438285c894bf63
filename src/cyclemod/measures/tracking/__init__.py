"""Follow modules through periods or results. docs/change.md gives the rules."""
