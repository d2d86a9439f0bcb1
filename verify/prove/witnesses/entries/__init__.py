"""Witnesses for matrices entry by entry, for finite sums and products, and by induction."""
