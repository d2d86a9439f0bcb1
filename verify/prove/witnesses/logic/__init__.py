"""Witnesses for `and`, `or` and `=>`, by contradiction, and for remainders of integers."""
