"""Theorems on classes of functions, and on convex sets. None divides by a parameter, which may be 0."""

_AT = "f function(n); x matrix(n, 1)"
_PAIR = "f function(n); x, y matrix(n, 1)"
_SLOPE = "f function(n); x, y, g matrix(n, 1)"
_SET = "C convex set(n); x matrix(n, 1)"
_EXCESS = "f(y) - f(x) - grad(f, x)^T*(y - x)"
_CHANGE = "grad(f, y) - grad(f, x)"

TABLE = f"""
strongly-convex-is-convex: a strongly convex function is convex
    f convex if f function(n); f strongly convex(mu)
smooth-is-differentiable: a smooth function is differentiable
    f differentiable if f function(n); f smooth(L)
convex-chord: a convex function lies below its chords
    f((1 - s)*x + s*y) <= (1 - s)*f(x) + s*f(y) if {_PAIR}; f convex; 0 <= s <= 1
strongly-convex-chord: the definition of strong convexity
    f((1 - s)*x + s*y) <= (1 - s)*f(x) + s*f(y) - mu/2*s*(1 - s)*norm(y - x)^2
    if {_PAIR}; f strongly convex(mu); 0 <= s <= 1
convex-tangent: a convex function lies above its tangents
    f(y) >= f(x) + grad(f, x)^T*(y - x) if {_PAIR}; f convex; f differentiable
strongly-convex-tangent: a strongly convex function lies above its tangents by a square
    f(y) >= f(x) + grad(f, x)^T*(y - x) + mu/2*norm(y - x)^2
    if {_PAIR}; f strongly convex(mu); f differentiable
subgradient-plane: the definition of a subgradient
    f(y) >= f(x) + g^T*(y - x) if {_SLOPE}; f convex; g subgradient(f, x)
strong-subgradient: a strongly convex function lies above a subgradient's plane by a square
    f(y) >= f(x) + g^T*(y - x) + mu/2*norm(y - x)^2 if {_SLOPE}; f strongly convex(mu); g subgradient(f, x)
gradient-is-subgradient: the gradient of a convex function is a subgradient
    grad(f, x) subgradient(f, x) if {_AT}; f convex; f differentiable
only-subgradient: a differentiable convex function has no subgradient but its gradient
    g == grad(f, x) if {_AT}; g matrix(n, 1); f convex; f differentiable; g subgradient(f, x)
gradient-integral: a smooth function changes by the integral of its slope
    integral(grad(f, x + t*y)^T*y, t, a, b) == f(x + b*y) - f(x + a*y) if {_PAIR}; f smooth(L)
descent-lemma: a smooth function stays within a square of its tangents
    -L/2*norm(y - x)^2 <= {_EXCESS} <= L/2*norm(y - x)^2 if {_PAIR}; f smooth(L)
lipschitz-gradient: the definition of smoothness
    norm({_CHANGE})^2 <= L^2*norm(y - x)^2 if {_PAIR}; f smooth(L)
smooth-interpolation: the interpolation inequality of smooth functions
    4*L*({_EXCESS} + L/2*norm(y - x)^2) >= norm({_CHANGE} + L*(y - x))^2 if {_PAIR}; f smooth(L)
smooth-convex-interpolation: the interpolation inequality of smooth convex functions
    2*L*({_EXCESS}) >= norm({_CHANGE})^2 if {_PAIR}; f smooth(L); f convex
smooth-strongly-convex-interpolation: the interpolation inequality of smooth strongly convex functions
    2*(L - mu)*({_EXCESS} - mu/2*norm(y - x)^2) >= norm({_CHANGE} - mu*(y - x))^2
    if {_PAIR}; f smooth(L); f strongly convex(mu)
curvature-order: a function is no more strongly convex than it is smooth
    mu <= L if f function(n); f smooth(L); f strongly convex(mu)
pinched-gradient: a function that is as strongly convex as it is smooth is a quadratic
    {_CHANGE} == L*(y - x) if {_PAIR}; f smooth(L); f strongly convex(mu); mu == L
constant-gradient: a function that is smooth with the constant 0 is affine
    grad(f, y) == grad(f, x) if {_PAIR}; f smooth(L); L == 0
lipschitz-values: the definition of a Lipschitz function
    -G*norm(y - x) <= f(y) - f(x) <= G*norm(y - x) if {_PAIR}; f lipschitz(G)
bounded-gradient: the gradients of a Lipschitz function are bounded
    norm(grad(f, x))^2 <= G^2 if {_AT}; f lipschitz(G); f differentiable
bounded-subgradient: the subgradients of a Lipschitz function are bounded
    norm(g)^2 <= G^2 if {_AT}; g matrix(n, 1); f lipschitz(G); f convex; g subgradient(f, x)
least-value: the definition of a minimiser
    f(y) >= f(x) if {_PAIR}; x minimizes f
stationary-point: the gradient is 0 at a minimiser
    grad(f, x) == 0 if {_AT}; x minimizes f; f differentiable
zero-subgradient: a convex function is least where 0 is a subgradient
    x minimizes f if {_AT}; g matrix(n, 1); f convex; g subgradient(f, x); g == 0
quadratic-growth: a strongly convex function grows by a square about its minimiser
    f(y) >= f(x) + mu/2*norm(y - x)^2 if {_PAIR}; x minimizes f; f strongly convex(mu)
prox-subgradient: the optimality condition of a proximal step
    (x - prox(f, t, x))/t subgradient(f, prox(f, t, x)) if {_AT}; f convex; t > 0
inner-product-bound: the Cauchy-Schwarz inequality for vectors
    -norm(x)*norm(y) <= x^T*y <= norm(x)*norm(y) if x, y matrix(n, 1)
no-distance: points at no distance are equal
    x == y if x, y matrix(n, 1); norm(x - y)^2 <= 0
projection-inside: a projection lies in the set
    proj(C, x) in C if {_SET}
projection-angle: the optimality condition of a projection
    (x - proj(C, x))^T*(y - proj(C, x)) <= 0 if {_SET}; y matrix(n, 1); y in C
convex-segment: a convex set holds the segment between two of its points
    (1 - s)*x + s*y in C if {_SET}; y matrix(n, 1); x in C; y in C; 0 <= s <= 1
"""
