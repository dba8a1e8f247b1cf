"""One window in, named numbers out. registry.py lists the families of features."""
