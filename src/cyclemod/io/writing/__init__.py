"""Writing files, so that neither a failure nor a mistake loses any."""
