"""How much of the weight comes back, and how much would by chance."""
