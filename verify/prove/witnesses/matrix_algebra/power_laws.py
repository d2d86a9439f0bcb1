"""Matrix powers whose exponent is not a fixed number, and their geometric series."""

from __future__ import annotations

from collections.abc import Iterator

from verify.kernel.premises import Line
from verify.kernel.settled_terms import defined, settle
from verify.language.definedness import is_infinite
from verify.language.fact_terms import sides
from verify.language.geometric import geometric_parts
from verify.language.shapes import linear_form, shape, tidy
from verify.language.term_parts import is_a
from verify.language.tree import ONE, ZERO, Binder, Fact, Relation, Term
from verify.prove.decompositions import inverted
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.elementary import indices
from verify.prove.witnesses.proving import Ground

_MAX_PEELED = 4  # factors that are written out


def of_power(letter: Term, ground: Ground) -> Iterator[Line]:
    """It is a product of lower powers; or else it commutes with its base, and is symmetric if that is."""
    if not (is_a(letter, "^") and shape(letter)) or inverted(letter):
        return
    base, exponent = letter.args
    for first in _lower_exponents(base, exponent, ground):
        rest = tidy(exponent - first)
        if all(ground.prove(Relation(">=", part, ZERO), Tier.QUICK) for part in (first, rest)):
            yield ground.theorem("matrix-power-sum", A=base, j=first, k=rest)
    if len(ground.speller.matrix(base).words) > _MAX_PEELED:
        return
    yield ground.theorem("matrix-power-sum", 1, A=base, j=ONE, k=exponent)
    transposed = ground.theorem("matrix-power-transpose", A=base, k=exponent)
    if symmetry := ground.same(base.T, base):
        yield ground.equals(Relation("==", letter.T, letter), transposed, symmetry)
    elif ground.speller.matrix(base.T).words.keys() <= _earlier_bases(letter, ground):
        yield transposed


def _powers_met(ground: Ground) -> list[tuple[Term, ...]]:
    terms = (letter.term for letter in ground.speller.letters)
    return [term.args for term in terms if is_a(term, "^") and not inverted(term)]


def _earlier_bases(letter: Term, ground: Ground) -> set[object]:
    return {word for base, _ in _powers_met(ground) for word in ground.speller.matrix(base).words}


def _lower_exponents(base: Term, exponent: Term, ground: Ground) -> Iterator[Term]:
    """One that is met elsewhere and is a little less; or else one summand of the exponent."""
    for other, lower in _powers_met(ground):
        step = linear_form(exponent - lower)
        if other == base and step.keys() == {ONE} and 0 < step[ONE] <= _MAX_PEELED:
            yield lower
    parts = linear_form(exponent)
    if all(0 < count <= _MAX_PEELED for count in parts.values()) and sum(parts.values()) > 1:
        yield from [part for part in parts if part != ONE][:1]


def _summed(series: Term, ground: Ground) -> Line:
    """Neumann's theorem, for a series that is spelled in its way."""
    if not (isinstance(series, Binder) and shape(series) and is_infinite(series)):
        raise GiveUp
    if not (parts := geometric_parts(series)):
        raise GiveUp
    return ground.theorem("neumann-sum", j=series.args[0], **dict(zip("XAY", parts, strict=True)))


def of_series(series: Term, ground: Ground) -> list[Line]:
    line = _summed(series, ground)
    like, value = sides(line.fact)
    alike = ground.by_form(Relation("==", series, like))
    return [ground.equals(Relation("==", series, value), line, alike)]


def by_convergence(fact: Fact, ground: Ground) -> Line | None:
    series = sides(fact)[0]
    if fact != defined(series) or not isinstance(series, Binder):
        return None
    line = _summed(series, ground)
    like = settle(sides(line.fact)[0])
    known = ground.step("theorem", defined(like), name="neumann-sum", values=line.witness["values"])
    return ground.step(
        "termwise", fact, known, like=like, names=[k.name for k in indices(series, ground, like)]
    )
