"""Theorems on integers, and on functions that are defined by cases."""

TABLE = """
integer-gap: distinct integers differ by at least 1
    a >= b + 1 if a, b integer; a > b
abs-above: the absolute value, from 0 up
    abs(x) == x if x >= 0
abs-below: the absolute value, from 0 down
    abs(x) == -x if x <= 0
min-first: the smaller of two numbers
    min(x, y) == x if x <= y
min-second: the smaller of two numbers
    min(x, y) == y if y <= x
max-first: the larger of two numbers
    max(x, y) == x if x >= y
max-second: the larger of two numbers
    max(x, y) == y if y >= x
delta-equal: Kronecker's delta, on the diagonal
    delta(x, y) == 1 if x == y
delta-unequal: Kronecker's delta, off the diagonal
    delta(x, y) == 0 if x != y
"""
