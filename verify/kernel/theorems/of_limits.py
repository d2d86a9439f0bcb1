"""Standard limits and series."""

TABLE = """
log-growth: the logarithm grows more slowly than its argument
    limit(log(x)/x, x, oo) == 0
floor-growth: a large number is close to its integer part
    limit(floor(x)/x, x, oo) == 1
stirling: Stirling's formula
    limit(factorial(x)/(sqrt(2*pi*x)*x^x*exp(-x)), x, oo) == 1
exp-series: the exponential series
    sum(x^k/factorial(k), k, 0, oo) == exp(x)
"""
