"""Nonlinear inequalities between opaque atoms: products of facts, sums of squares, means, powers and cases."""
