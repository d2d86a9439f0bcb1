"""Closed forms of finite sums. Whatever proposes F, it is accepted only once F(k) - F(k - 1) is the summand."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.language.fact_terms import map_sides
from verify.language.input_limits import rational_value
from verify.language.shapes import shape, tidy, zero_like
from verify.language.substitution import replace, substitute
from verify.language.tree import INFINITY, Binder, Fact, Name, Relation, Term, product, total
from verify.prove import ratios
from verify.prove.effort import GiveUp, Tier
from verify.prove.fast.context import Context
from verify.prove.fast.proof import Proof, joined
from verify.prove.fast.sums.ends import folds_in, scalar_folds, term_at
from verify.prove.fast.sums.gosper import certificate
from verify.prove.fast.sums.summands import Index
from verify.prove.ratios import Ratio

_MAX_TERMS = 64  # of a sum with constant bounds that is simply written out
_MAX_COPIES = 6


def closed_sums(fact: Fact, context: Context) -> Proof | None:
    """A few terms are written out, a sum of F(k) - F(k - 1) telescopes, and constant factors are taken out."""
    values: dict[Term, Term] = {whole: worked_out(whole, context) for whole in scalar_folds(fact)}
    if not (values := {whole: value for whole, value in values.items() if value != whole}):
        return None
    notes = (
        context.step(Relation("==", *pair), "term by term, or by telescoping") for pair in values.items()
    )
    proof = context.prove(map_sides(fact, lambda side: replace(side, values)))
    return proof and joined(*notes, proof)


def worked_out(whole: Binder, context: Context) -> Term:
    """A term that equals a sum or product, which is defined; itself, if there is none that is plainer."""
    low, high = whole.args
    if high == INFINITY:
        return whole
    if (last := rational_value(tidy(high - low))) is not None and last < _MAX_TERMS:
        terms = [term_at(whole, low + step) for step in range(int(last) + 1)]
        value = total(terms or [zero_like(whole)]) if whole.op == "sum" else product(terms)
    elif whole.op == "sum" and not shape(whole) and context.prove(Relation("<=", low, high), Tier.QUICK):
        value = closed_form(whole, context) or by_linearity(whole, context)
    else:
        return whole
    context.vouch(value)
    return value


def closed_form(whole: Binder, context: Context) -> Term | None:
    """For a range that is not empty. The first term is set apart, as F may be undefined before it."""
    (low, high), (inside, (k,), body) = whole.args, context.enter(whole)
    inside.vouch(body)
    later = inside.assume(Relation(">=", k, tidy(low + 1)))
    plain = replace(body, {inner: worked_out(inner, inside) for inner in folds_in(body)})
    with context.limited(Tier.STANDARD):
        for propose in PROPOSERS:
            with suppress(GiveUp):
                for partial in propose(plain, k, low, inside):
                    closed = _at(partial, k, high) + _at(plain - partial, k, low)
                    step = Relation("==", partial - _at(partial, k, k - 1), plain)
                    if later.prove(step) and context.is_defined(closed):
                        return context.simplify(closed)
    return None


def by_linearity(whole: Binder, context: Context) -> Term:
    """Sums of single products, with the constant factors before them, so that equal sums look alike."""
    inside, (k,), body = context.enter(whole)
    inside.vouch(body)
    algebra, pieces = inside.algebra, []
    index, value = Index(algebra, k), algebra.reduced(inside.ratio(body))
    below = ratios.ONE
    for factor, power in value.bottom.factors[1]:
        below *= factor**power if index.varying(factor) else 1
    for coefficient, powers in value.monomials():
        moving, weight = ratios.ONE / below, below / value.bottom * coefficient
        for factor in (Ratio.generator(generator) ** power for generator, power in powers.items()):
            moving, weight = (moving * factor, weight) if index.varying(factor) else (moving, weight * factor)
        if weight == 1 and moving == value:
            return whole
        piece = Binder("sum", (k.name,), algebra.term(moving), whole.args)
        pieces.append(algebra.term(weight) * (closed_form(piece, context) or piece))
    return total(pieces)


def _at(term: Term, k: Name, place: Term) -> Term:
    return substitute(term, {k.name: tidy(place)})


def _hypergeometric(body: Term, k: Name, low: Term, inside: Context) -> Iterator[Term]:
    """Gosper's algorithm, for rational functions times powers, factorials and binomial coefficients."""
    algebra, found, ahead = inside.algebra, ratios.ZERO, []
    index = Index(algebra, k)
    parts = index.parts(algebra.reduced(inside.ratio(body)))
    for part in parts:
        if not (answer := certificate(index, index.growth(part.atoms), part.rational)):
            return
        found += (answer[0] + part.rational) * part.kernel
        ahead.append(algebra.term(index.shifted(answer[0])) * _at(algebra.term(part.kernel), k, k + 1))
    if {algebra.atoms[generator].op for part in parts for generator, _ in part.atoms} <= {"exp", "power"}:
        yield total(ahead)  # with r^(k + 1) for r*r^k, it is defined one step before r^0 too
    yield algebra.term(found)


def _shifted_copies(body: Term, k: Name, low: Term, inside: Context) -> Iterator[Term]:
    """For a summand such as log(k + 1) - log(k), which holds the same function at neighbouring places."""
    later = inside.assume(Relation(">=", k, tidy(low + 1)))
    algebra, found = later.algebra, ratios.ZERO
    index, rest = Index(algebra, k), algebra.reduced(later.ratio(body))
    for root in index.varying(rest.bottom):
        if algebra.relations.get(root, (0,))[0] == 2:
            conjugate = rest.bottom.rewritten(root, 1, -Ratio.generator(root))
            rest = algebra.reduced(rest.top * conjugate) / algebra.reduced(rest.bottom * conjugate)
    present = {*rest.generators, index.generator}
    for _ in range(_MAX_COPIES):
        parts = index.parts(rest)
        for part in parts if len(parts) > 1 else ():
            value = part.rational * part.kernel
            earlier = _at(algebra.term(value), k, k - 1)
            with later.limited(Tier.QUICK):
                defined = part.atoms and later.is_defined(earlier)
            if defined:
                before = algebra.reduced(later.ratio(earlier))
                if {*before.generators} <= present and index.varying(before) != index.varying(value):
                    found, rest = found + value, rest - value + before
                    break
        else:
            return
        if not rest:
            yield algebra.term(found)
            return


PROPOSERS = (_hypergeometric, _shifted_copies)  # of F, from the summand, its index and the first index
