"""Limits, series and infinite products, by asymptotic expansions with error terms."""
