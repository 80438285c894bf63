"""The communication graph, in factored form, and its spectrum."""
