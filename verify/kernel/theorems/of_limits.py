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
abs-product: a bounded factor
    x*y <= c*abs(y) >= abs(x*y) if -c <= x <= c
gamma-factorial: the gamma function extends the factorial
    gamma(x) == factorial(x - 1) if x > 0
gamma-step: the recurrence of the gamma function, and Euler's reflection formula
    gamma(x + 1)/x == gamma(x) == pi/(sin(pi*x)*gamma(1 - x)) if floor(x) != x
gamma-duplication: Legendre's duplication formula
    factorial(x)*factorial(x - 1/2) == sqrt(pi)*factorial(2*x)/4^x if x > -1/2
stirling: Stirling's formula
    limit(factorial(x)/(sqrt(2*pi*x)*x^x*exp(-x)), x, oo) == 1
stirling-correction: the second term of Stirling's series
    limit(x*(factorial(x)/(sqrt(2*pi*x)*x^x*exp(-x)) - 1), x, oo) == 1/12
exp-series: the exponential series
    sum(x^k/factorial(k), k, 0, oo) == exp(x)
sin-series: the series of the sine
    sum((-1)^k*x^(2*k + 1)/factorial(2*k + 1), k, 0, oo) == sin(x)
cos-series: the series of the cosine
    sum((-1)^k*x^(2*k)/factorial(2*k), k, 0, oo) == cos(x)
log-series: Mercator's series
    sum(x^k/k, k, 1, oo) == -log(1 - x) if -1 <= x < 1
atan-series: Gregory's series
    sum((-1)^k*x^(2*k + 1)/(2*k + 1), k, 0, oo) == atan(x) if -1 <= x <= 1
gauss-integral: Gauss's integral
    integral(exp(b*t - a*t^2), t, -oo, oo) == sqrt(pi/a)*exp(b^2/(4*a)) if a > 0
euler-integral: Euler's integral for the gamma function
    integral(t^(p*s - 1)*exp(-a*t^p), t, 0, oo) == gamma(s)/(p*a^s) if a > 0; p > 0; s > 0
basel: the Basel problem
    sum(1/k^2, k, 1, oo) == pi^2/6
euler-constant: the harmonic numbers exceed the logarithm by Euler's constant, in the limit
    limit(sum(1/k, k, 1, n) - log(n), n, oo) == 1 + sum(1/k + log(1 - 1/k), k, 2, oo)
"""
