"""Proposals for F with F(k) - F(k - 1) equal to a summand, and the way to the fast provers' proposers."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from operator import attrgetter

from verify.language.definedness import is_infinite
from verify.language.fact_terms import sides
from verify.language.printer import show
from verify.language.shapes import shape
from verify.language.substitution import substitute
from verify.language.tree import FLIPPED, ZERO, Fact, Name, Relation, Term, Unknown, subterms
from verify.prove.effort import GiveUp, OutOfWork, Tier
from verify.prove.fast import probes
from verify.prove.fast.context import Context, Search
from verify.prove.fast.search import METHODS
from verify.prove.fast.sums.finite_sums import PROPOSERS
from verify.prove.ratios import Ratio
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.spelling import signed_sum

_WORK = 300
_MAX_DIFFERENCES = 4


def partial_sums(body: Term, index: Name, low: Term, high: Term, inside: Ground) -> Iterator[Term]:
    ratio = inside.speller.number(body)
    [generator] = inside.speller.number(index).generators
    varying = [inside.atom(g) for g in ratio.generators if index.name in inside.atom(g).names]
    if set(varying) <= {index} and not ratio.bottom.degree(generator):
        partial = _of_polynomial(ratio, generator)
        anchors = (partial.rewritten(generator, 1, inside.speller.number(end)) for end in (ZERO, high))
        yield min(
            (_grouped(partial - value, (index, low, high), inside) for value in anchors),
            key=attrgetter("weight"),
        )
        return
    yield from _of_differences(ratio, index, inside)
    for propose in PROPOSERS if is_plain(body) else ():
        found: list[Term] = []
        with suppress(GiveUp), fast_context(inside) as context:
            context.vouch(body)
            found += propose(body, index, low, context)
        yield from found


def _grouped(polynomial: Ratio, counts: tuple[Term, ...], ground: Ground) -> Term:
    """In powers of a parameter that is not among the counts, if that is shorter."""
    names = frozenset().union(*(term.names for term in counts))
    choices = [ground.term(polynomial)]
    for generator in polynomial.top.generators:
        if names.isdisjoint(ground.atom(generator).names):
            values = (value / polynomial.bottom for value in polynomial.coefficients(generator))
            parts = [
                ground.term(value * Ratio.generator(generator) ** power)
                for power, value in enumerate(values)
                if value
            ]
            choices.append(signed_sum(parts))
    return min(choices, key=attrgetter("weight"))


def _of_differences(ratio: Ratio, index: Name, inside: Ground) -> Iterator[Term]:
    """For terms that are written as differences: the parts that come again at the index before."""
    found, rest = Ratio.of(0), ratio
    for _ in range(_MAX_DIFFERENCES):
        for amount, piece in rest.summands():
            earlier = inside.speller.number(substitute(inside.term(piece), {index.name: index - 1}))
            if earlier != piece and any(earlier == other for _, other in ratio.summands()):
                found, rest = found + piece * amount, rest - (piece - earlier) * amount
                break
        if not rest:
            yield inside.term(found)
            return


def _of_polynomial(rest: Ratio, generator: int) -> Ratio:
    found, index = Ratio.of(0), Ratio.generator(generator)
    while rest:
        degree = rest.degree(generator) + 1
        leading = rest.coefficients(generator)[-1] / rest.bottom * index**degree / degree
        found, rest = found + leading, rest - leading + leading.rewritten(generator, 1, index - 1)
    return found


def is_plausible(fact: Fact, ground: Ground) -> bool:
    """No sample point shows it to be false."""
    if isinstance(fact, Relation) and is_plain(*sides(fact)):
        with suppress(GiveUp), fast_context(ground) as context:
            return probes.plausible(context, fact)
    return True


def is_plain(*terms: Term) -> bool:
    """With no matrix, no limit and no unknown in them."""
    return not any(shape(part) or is_infinite(part) or isinstance(part, Unknown) for part in subterms(*terms))


@contextmanager
def fast_context(ground: Ground) -> Iterator[Context]:
    """What is known of numbers here, for the fast provers. Their work is charged; their word is a lead."""
    search = Search(METHODS, _WORK, show, set(ground.quest.reserved), Tier.STANDARD)
    try:
        yield Context(search, [line.fact for line in ground.known if _is_about_numbers(line.fact)])
    except OutOfWork:
        ground.spend(0)  # unless it was the ground's own work that ran out
        raise GiveUp from None
    finally:
        ground.quest.charge(_WORK - search.work)


def _is_about_numbers(fact: Fact) -> bool:
    is_known_to_them = fact.op in FLIPPED if isinstance(fact, Relation) else fact.name == "integer"
    return is_known_to_them and is_plain(*sides(fact))
