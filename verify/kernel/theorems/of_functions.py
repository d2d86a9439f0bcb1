"""Theorems on roots, powers, logarithms and the trigonometric functions."""

TABLE = """
pi-digits: the first digits of pi
    3.14159 < pi < 3.1416
"""
