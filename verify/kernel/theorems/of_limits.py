"""Standard limits and series."""

TABLE = """
log-growth: the logarithm grows more slowly than its argument
    limit(log(x)/x, x, oo) == 0
floor-growth: a large number is close to its integer part
    limit(floor(x)/x, x, oo) == 1
floor-growth-below: a large negative number is close to its integer part
    limit(floor(-x)/x, x, oo) == -1
atan-reciprocal: the angles of a right triangle are complementary
    atan(x) == abs(x)/x*pi/2 - atan(1/x) if x != 0
stirling: Stirling's formula
    limit(factorial(x)/(sqrt(2*pi*x)*x^x*exp(-x)), x, oo) == 1
stirling-correction: the second term of Stirling's series
    limit(x*(factorial(x)/(sqrt(2*pi*x)*x^x*exp(-x)) - 1), x, oo) == 1/12
exp-series: the exponential series
    sum(x^k/factorial(k), k, 0, oo) == exp(x)
"""
