"""Whether the first terms of a sequence can speak for the rest: a reason to believe an estimate, no proof."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from flint import arb, fmpq

from verify.language.shapes import shape
from verify.language.substitution import substitute
from verify.language.tree import INFINITY, Apply, Binder, Name, Term, children, subterms
from verify.numeric.arithmetic import Doubted, Undefined, Unsure
from verify.numeric.evaluate import Evaluation

_MULTIPLES = (2, 4, 16, 64, 2**8, 2**12, 2**24, 2**64)
_FEWEST_PLACES = 3
_FAR_EXPONENTS = (24, 64, 400)  # x^k/k! grows until k = x, and x may be huge


def grows_in_work(term: Term, name: str) -> bool:
    """Whether the index is a bound or a size, so that it cannot be made huge."""
    ends = (
        end
        for part in subterms(term)
        for end in (part.args if isinstance(part, Binder) else shape(part) or ())
    )
    return any(name in end.names for end in ends)


def require_steady(at: Evaluation, term: Term, name: str, start: int) -> None:
    """Unsure if some part of the term is seen to turn, from growing to shrinking or back, after `start`."""
    for part in dict.fromkeys(_parts(term, name)):
        if not grows_in_work(part, name) and not _oscillates(at, part, name, start):
            try:
                sizes = _sizes(at, part, name, start)
            except Undefined:
                continue
            steps = list(pairwise(sizes))
            if any(x < y for x, y in steps) and any(x > y for x, y in steps):
                raise Unsure("the later terms are unlike the first")


def require_vanishing(at: Evaluation, term: Term, name: str, start: int) -> None:
    """Unsure if the terms of a series are seen to shrink too slowly, and Doubted if not at all."""
    if not grows_in_work(term, name) and not _oscillates(at, term, name, start):
        sizes = (_size(at, term, name, abs(start) + 2**exponent) for exponent in _FAR_EXPONENTS)
        if all(x is not None and y is not None and y > x * 0.99 for x, y in pairwise(sizes)):
            raise Doubted("the terms of a series do not seem to tend to 0")
        pair = term + substitute(term, {name: Name(name) + 1})
        far, further = (
            _size(at, pair * Name(name), name, abs(start) + 2**exponent) for exponent in (64, 128)
        )
        if far is not None and further is not None and further > far * 0.4:
            raise Unsure("the terms may fall no faster than 1/(k*log(k))")


def _parts(term: Term, name: str) -> Iterator[Term]:
    """The subterms that vary, the differences that decide between cases, and the last terms of sums."""
    if name not in term.names:
        return
    yield term
    match term:
        case Binder("sum" | "prod", (index,), body, ends):
            for end in ends:
                yield from _parts(end, name)
                if end != INFINITY:
                    yield from _parts(substitute(body, {index: end}), name)
        case Binder():
            pass
        case _:
            if isinstance(term, Apply) and term.op in ("min", "max", "delta", "binomial"):
                yield term.args[0] - term.args[1]
            if not (isinstance(term, Apply) and term.op == "block"):
                for child in children(term):
                    yield from _parts(child, name)


def _oscillates(at: Evaluation, term: Term, name: str, start: int) -> bool:
    """Whether it holds a periodic function of something that grows."""
    for part in subterms(term, under_binders=False):
        if isinstance(part, Apply) and part.op in ("sin", "cos", "tan") and name in part.names:
            sizes = [] if grows_in_work(part, name) else _sizes(at, part.args[0], name, start)
            if not sizes or not sizes[-1] < 2 * sizes[0] + 1:
                return True
    return False


def _sizes(at: Evaluation, term: Term, name: str, start: int) -> list[arb]:
    """At places of one parity, ever further out, until the numbers are too large."""
    sizes: list[arb] = []
    for place in (start, start + 2, *(start + abs(start) * 2 * (m - 1) for m in _MULTIPLES)):
        if (size := _size(at, term, name, place)) is None:
            break
        sizes.append(size)
    if len(sizes) < _FEWEST_PLACES:
        raise Unsure("the later terms cannot be computed")
    return sizes


def _size(at: Evaluation, term: Term, name: str, place: int) -> arb | None:
    try:
        value = at.at({name: fmpq(place)}).value(term)
    except Unsure:
        return None
    entries = value.entries() if shape(term) else [value]
    return sum((abs(at.arithmetic.lift(entry)) for entry in entries), arb(0))
