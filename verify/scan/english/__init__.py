"""Reads the English of a paper: what it says of its letters, and how it puts a formula forward."""
