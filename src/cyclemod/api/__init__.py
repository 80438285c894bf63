"""The public functions. They are thin, and only the command imports them."""
