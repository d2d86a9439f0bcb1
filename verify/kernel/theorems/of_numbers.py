"""Theorems on integers, and on functions that are defined by cases."""

TABLE = """
integer-gap: distinct integers differ by at least 1
    a >= b + 1 if a, b integer; a > b
power-period: the remainders of powers repeat
    (a^n - a^r)/m integer if a, r, s integer; n >= s; r >= s >= 0; t positive integer;
    (n - r)/t integer; (a^t - 1)*a^s/m integer
no-smaller-power: the order of two numbers, from that of their powers
    a >= b if k integer; k >= 1; a >= 0; a^k >= b^k
larger-power: the strict order of two numbers, from that of their powers
    a > b if k integer; k >= 1; a >= 0; a^k > b^k
am-gm-2: the weighted arithmetic mean of two numbers is at least their geometric mean
    w1*x1 + w2*x2 >= (w1 + w2)*g
    if w1, w2 integer; w1 >= 1; w2 >= 1; x1 >= 0; x2 >= 0;
    x1^w1*x2^w2 >= g^(w1 + w2)
am-gm-3: the weighted arithmetic mean of three numbers is at least their geometric mean
    w1*x1 + w2*x2 + w3*x3 >= (w1 + w2 + w3)*g
    if w1, w2, w3 integer; w1 >= 1; w2 >= 1; w3 >= 1; x1 >= 0; x2 >= 0; x3 >= 0;
    x1^w1*x2^w2*x3^w3 >= g^(w1 + w2 + w3)
am-gm-4: the weighted arithmetic mean of four numbers is at least their geometric mean
    w1*x1 + w2*x2 + w3*x3 + w4*x4 >= (w1 + w2 + w3 + w4)*g
    if w1, w2, w3, w4 integer; w1 >= 1; w2 >= 1; w3 >= 1; w4 >= 1; x1 >= 0; x2 >= 0; x3 >= 0; x4 >= 0;
    x1^w1*x2^w2*x3^w3*x4^w4 >= g^(w1 + w2 + w3 + w4)
am-gm-5: the weighted arithmetic mean of five numbers is at least their geometric mean
    w1*x1 + w2*x2 + w3*x3 + w4*x4 + w5*x5 >= (w1 + w2 + w3 + w4 + w5)*g
    if w1, w2, w3, w4, w5 integer; w1 >= 1; w2 >= 1; w3 >= 1; w4 >= 1; w5 >= 1;
    x1 >= 0; x2 >= 0; x3 >= 0; x4 >= 0; x5 >= 0; x1^w1*x2^w2*x3^w3*x4^w4*x5^w5 >= g^(w1 + w2 + w3 + w4 + w5)
abs-above: the absolute value, from 0 up
    abs(x) == x if x >= 0
abs-below: the absolute value, from 0 down
    abs(x) == -x if x <= 0
abs-bound: a bound on an absolute value holds on both sides
    -b <= x <= b if abs(x) <= b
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
