"""What a term divides by."""

from __future__ import annotations

from functools import lru_cache
from itertools import chain

from verify.kernel.normal_form import whole_exponent
from verify.language.shapes import shape
from verify.language.tree import Apply, Binder, Term, children


def divisors(*terms: Term) -> list[Term]:
    """Also under binders, but for those that hold a bound name."""
    return list(dict.fromkeys(divisor for term in terms for divisor in _in_term(term)))


@lru_cache(maxsize=65536)
def _in_term(term: Term) -> tuple[Term, ...]:
    inner = [_in_term(child) for child in children(term)]
    if isinstance(term, Binder):
        inner[0] = tuple(divisor for divisor in inner[0] if divisor.names.isdisjoint(term.bound))
    match term:
        case Apply("/", (_, bottom)):
            inner.append((bottom,))
        case Apply("^", (base, power)) if not shape(base) and (whole_exponent(power) or 0) < 0:
            inner.append((base,))
    return tuple(dict.fromkeys(chain(*inner)))
