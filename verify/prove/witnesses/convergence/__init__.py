"""Witnesses for claims about unknown functions, sequences and random variables."""
