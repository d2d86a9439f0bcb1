"""Finite sums and products, induction, and matrices given by their entries."""
