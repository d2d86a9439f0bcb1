"""Theorems on roots, powers, logarithms, the trigonometric functions, floors and factorials."""

_DOMAINS = (
    ("", "for a positive base", "x > 0"),
    ("-natural", "for natural exponents", "a, b integer; a >= 0; b >= 0"),
    ("-integer", "for integer exponents", "a, b integer; x != 0"),
    ("-nonnegative", "where nothing is negative", "x >= 0; a >= 0; b >= 0"),
)
_EXPONENTS = """exponent-sum{0}: the law of exponents, {1}
    x^(a + b) == x^a*x^b if {2}
exponent-product{0}: a power of a power, {1}
    (x^a)^b == x^(a*b) if {2}
"""
TABLE = "".join(_EXPONENTS.format(*domain) for domain in _DOMAINS)
TABLE += """\
sqrt-square: the square of a square root
    sqrt(x)^2 == x if x >= 0
sqrt-unique: the square root is the only root that is not negative
    sqrt(x) == y if y >= 0; x == y^2
sqrt-power: a square root is a power
    x^(a/2) == sqrt(x)^a if x >= 0; a >= 0
abs-square: the square of an absolute value
    abs(x)^2 == x^2
power-of-zero: the powers of 0
    0^a == 0 if a > 0
power-of-one: the powers of 1
    1^a == 1
power-of-minus-one: the powers of -1
    -1 <= (-1)^a <= ((-1)^a)^2 == 1 if a integer
power-nonzero: the powers of a number that is not 0
    x^a != 0 if a integer; x != 0
base-product: a power of a product, for positive factors
    (x*y)^a == x^a*y^a if x > 0; y > 0
base-product-natural: a power of a product, for a natural exponent
    (x*y)^a == x^a*y^a if a integer; a >= 0
base-product-integer: a power of a product, for an integer exponent
    (x*y)^a == x^a*y^a if a integer; x != 0; y != 0
base-product-nonnegative: a power of a product, where nothing is negative
    (x*y)^a == x^a*y^a if x >= 0; y >= 0; a >= 0
larger-base: a power grows with its base
    x^a <= y^a if 0 <= x <= y; a >= 0
larger-base-strict: a power grows with its base
    x^a < y^a if 0 <= x < y; a > 0
larger-exponent: the powers of a number above 1 grow
    x^a <= x^b if x >= 1; a <= b
smaller-exponent: the powers of a number below 1 fall
    x^b <= x^a if 0 <= x <= 1; 0 <= a <= b
bernoulli: Bernoulli's inequality
    1 + a*(x - 1) <= x^a if x >= 0; a >= 1
bernoulli-concave: Bernoulli's inequality, for exponents up to 1
    x^a <= 1 + a*(x - 1) if x >= 0; 0 <= a <= 1
exp-zero: the exponential of 0
    exp(0) == 1
log-one: the logarithm of 1
    log(1) == 0
exp-sum: the exponential turns sums into products
    exp(x + y) == exp(x)*exp(y)
exp-multiple: the exponential turns multiples into powers
    exp(a*x) == exp(x)^a
exp-log: the exponential undoes the logarithm
    exp(a*log(x)) == x^a if x > 0
log-exp: the logarithm undoes the exponential
    log(exp(x)) == x
log-product: the logarithm turns products into sums
    log(x*y) == log(x) + log(y) if x > 0; y > 0
log-power: the logarithm turns powers into multiples
    log(x^a) == a*log(x) if x > 0
log-sqrt: the logarithm of a square root
    log(sqrt(x)) == log(x)/2 if x > 0
exp-increasing: the exponential increases
    exp(x) <= exp(y) if x <= y
exp-increasing-strict: the exponential increases
    exp(x) < exp(y) if x < y
log-increasing: the logarithm increases
    log(x) <= log(y) if 0 < x <= y
log-increasing-strict: the logarithm increases
    log(x) < log(y) if 0 < x < y
exp-tangent: the exponential lies above its tangent at 0
    1 + x <= exp(x)
log-tangent: the logarithm lies below its tangent at 1
    1 - 1/x <= log(x) <= x - 1 if x > 0
log-mean: the logarithmic mean lies between the geometric and the arithmetic one
    2*(x - 1)/(x + 1) < log(x) < (x - 1)/sqrt(x) if x > 1
power-below-exp: (1 + t)^a is at most exp(a*t)
    x^a <= exp(a*(x - 1)) if x >= 0; a >= 0
sinh-definition: the definition of sinh
    sinh(x) == (exp(x) - exp(-x))/2
cosh-definition: the definition of cosh
    cosh(x) == (exp(x) + exp(-x))/2
tanh-definition: the definition of tanh
    tanh(x) == sinh(x)/cosh(x)
pi-digits: the first digits of pi
    3.14159 < pi < 3.1416
pythagoras: Pythagoras' theorem
    cos(x)^2 == 1 - sin(x)^2
sin-sum: the addition theorem of the sine
    sin(x + y) == sin(x)*cos(y) + cos(x)*sin(y)
cos-sum: the addition theorem of the cosine
    cos(x + y) == cos(x)*cos(y) - sin(x)*sin(y)
sin-reflection: the sine is odd, and changes sign with each half turn
    sin(n*pi + s*x) == (-1)^n*s*sin(x) if n integer; s^2 == 1
cos-reflection: the cosine is even, and changes sign with each half turn
    cos(n*pi + s*x) == (-1)^n*cos(x) if n integer; s^2 == 1
complementary-angle: the cosine is the sine of the complementary angle
    cos(x) == sin(pi/2 - x)
sin-zero: the sine of 0
    sin(0) == 0
sin-right-angle: the sine of a right angle
    sin(pi/2) == 1
sin-sixth: the sine of 30 degrees
    sin(pi/6) == 1/2
sin-quarter: the sine of 45 degrees
    sin(pi/4) == sqrt(2)/2
sin-third: the sine of 60 degrees
    sin(pi/3) == sqrt(3)/2
tan-definition: the definition of the tangent
    tan(x) == sin(x)/cos(x) if cos(x) != 0
sin-range: the range of the sine
    -1 <= sin(x) <= 1
cos-range: the range of the cosine
    -1 <= cos(x) <= 1
sin-nonnegative: the sine on the first half turn
    sin(x) >= 0 if 0 <= x <= pi
sin-positive: the sine inside the first half turn
    sin(x) > 0 if 0 < x < pi
cos-nonnegative: the cosine up to a right angle
    cos(x) >= 0 if -pi <= 2*x <= pi
cos-positive: the cosine of an acute angle
    cos(x) > 0 if -pi < 2*x < pi
sin-taylor: Taylor's bounds of the sine
    x - x^3/6 <= sin(x) <= x if x >= 0
sin-taylor-strict: Taylor's bounds of the sine
    x - x^3/6 < sin(x) < x if x > 0
cos-taylor: Taylor's bounds of the cosine
    1 - x^2/2 <= cos(x) <= 1 - x^2/2 + x^4/24
jordan: Jordan's inequality
    2*x/pi <= sin(x) if 0 <= 2*x <= pi
asin-range: the range of asin
    -pi/2 <= asin(x) <= pi/2 if x >= -1; x <= 1
sin-asin: the sine undoes asin
    sin(asin(x)) == x if x >= -1; x <= 1
cos-asin: the cosine of asin
    cos(asin(x)) == sqrt(1 - x^2) if x >= -1; x <= 1
asin-unique: asin undoes the sine, within a right angle of 0
    asin(x) == y if -pi <= 2*y <= pi; x == sin(y)
acos-definition: acos is complementary to asin
    acos(x) == pi/2 - asin(x) if x >= -1; x <= 1
atan-definition: atan in terms of asin
    -pi/2 < atan(x) == asin(x/sqrt(1 + x^2)) < pi/2
floor-bounds: the definition of the floor
    x - 1 < floor(x) <= x
floor-unique: the floor is the only such integer
    floor(x) == n if n integer; n <= x < n + 1
floor-shift: an integer comes out of a floor
    floor(x + n) == floor(x) + n if n integer
ceil-definition: the ceiling in terms of the floor
    ceil(x) == -floor(-x)
factorial-step: the recurrence of the factorial
    factorial(x + 1) == (x + 1)*factorial(x) if x > -1
factorial-positive: the factorial is positive
    factorial(x) > 0 if x > -1
factorial-natural: the factorial of a natural number
    factorial(n) >= 1 if n integer; n >= 0
binomial-factorials: a binomial coefficient in factorials
    binomial(x, k) == factorial(x)/(factorial(k)*factorial(x - k)) if k integer; k >= 0; x - k > -1
binomial-start: a row of binomial coefficients starts with 1
    binomial(x, k) == delta(k, 0) if k integer; k <= 0
binomial-step: the next binomial coefficient in a row
    (k + 1)*binomial(x, k + 1) == (x - k)*binomial(x, k) if k integer
binomial-outside: the binomial coefficients outside Pascal's triangle
    binomial(n, k) == 0 if n, k integer; 0 <= n < k
"""
