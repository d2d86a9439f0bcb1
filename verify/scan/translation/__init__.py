"""A step and its facts as a claim in the language."""
