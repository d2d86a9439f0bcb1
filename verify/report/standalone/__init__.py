"""A replayed proof as a script or a notebook that needs only SymPy and mpmath."""
