"""Scanning a paper: inputs, structure, English, the argument, translation, settling and mending, in this order."""
