"""A paper's files, as one text with its macros expanded."""
