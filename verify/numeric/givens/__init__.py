"""The ways of making a point meet the givens."""
