r"""The terms that only a document has. A scan puts them into the language once it knows their shapes.

| node | written |
|---|---|
| `item(x, k, …)` | x_k, x^{(k)}, x_0, A_{ij}, x_i^k: a member of a family, or an entry. Subscripts come first |
| `at(f, x, …)` | f(x), f_i(x), w(a, b), \mathrm{vol}(S): a function's value, or an entry. f is a name or an item |
| `grad_at(f, x)`, `hessian_at(f, x)` | \nabla f(x), \nabla^2 f(x); for f'(x) and f''(x) too |
| `mean(T, Z…)`, `variance(T, Z…)` | \mathbb{E}[T], \mathbb{E}[T \mid Z]; \mathbb{E}_t[T] has the condition `past(t)` |
| `quantity(label, part…)` | a number that is known only by how it is written: a probability, a minimum over a set |
| `opaque(label, part…)` | the same, of any shape |
| `Binder("over", (i,), body, (range,))` | \sum_{i \in S}, \sum_{i \ne j}; with no arg, \sum_i |
| `besides(i, …)` | the condition of \mathbb{E}_i or \mathbb{E}_{i \sim D}: what is averaged over |
| `prox_at(f, t, x)`, `proj_at(C, x)` | \operatorname{prox}_{t f}(x), \Pi_C(x) |
| `dot(a, b)` | a \cdot b: a product, or an inner product |
| `diag_of(v)` | \operatorname{diag}(v), of a vector or of a matrix |
| `ones(?, 1)`, `item(one, S)` | the all-ones vector of a length that is not given; the indicator of S |

The language's own `entry(T, i, …)` stands for (T)_i, `O(B)` and the like for an order with no limit, and
`call(word, …)` for pinv, cond, rank, vec, sigma_min, kron, hadamard and mod.

A label is a name that two pieces share only if they are written alike, and the parts are all that a piece may
depend on. The range of `over` is a name, or an `opaque`. A pair (u, v) binds both of its names. A product over
a set is an `opaque`.
"""

from __future__ import annotations

from typing import NamedTuple

from verify.language.term_parts import is_a
from verify.language.tree import Apply, Chain, Name, Term

HEADED = ("item", "at", "grad_at", "hessian_at", "quantity", "opaque")  # their first argument is no value
MOMENTS = ("mean", "variance")
SIZE = "size_"  # before the name of a set, in the label of |V|
DEFINES = ":="  # as the sign of a chain
FUNCTION, SET, RANDOM, VECTOR, MATRIX = "function", "set", "random", "vector", "matrix"


class Extremum(NamedTuple):
    """What stands in a `quantity` that is a minimum or a maximum over one variable."""

    sign: str  # between it and its values
    variable: str
    body: Term
    conditions: tuple[Chain, ...]


def letter_of(term: Term) -> str:
    """The name at the head of x, x_k or f_i(x); empty for any other term."""
    while is_a(term, *HEADED):
        term = term.args[0]
    return term.name if isinstance(term, Name) else ""


def slot_of(term: Term) -> str:
    """What a declaration of this term speaks of: `x`, the family `x_[1]`, its member `x_[1]0`, or `f(1)`."""
    if isinstance(term, Name):
        return term.name
    assert isinstance(term, Apply)
    head, *rest = term.args
    if term.op == "item":
        values = [str(part.value) for part in rest if hasattr(part, "value")]
        return f"{slot_of(head)}_[{len(rest)}]" + ",".join(values) * (len(values) == len(rest))
    if term.op == "at":
        return f"{letter_of(head)}({len(rest)})"
    return f"{term.op} {letter_of(head)}"
