"""Files and Python objects, in and out. Nothing here analyses them."""
