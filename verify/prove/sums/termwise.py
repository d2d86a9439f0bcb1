"""Sums compared term by term, and cut into pieces."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cmp_to_key, partial
from itertools import pairwise

from verify.language.definedness import in_range
from verify.language.fact_terms import map_sides, sides
from verify.language.shapes import shape, tidy
from verify.language.substitution import replace, substitute
from verify.language.tree import (
    INFINITY,
    ZERO,
    Apply,
    Binder,
    Fact,
    Name,
    Relation,
    Term,
    product,
    subterms,
    total,
)
from verify.prove import probes
from verify.prove.context import Context, Tier
from verify.prove.numbers.cases import in_cases
from verify.prove.numbers.goals import attempt, share_of_work
from verify.prove.numbers.normal.ratios import Ratio
from verify.prove.numbers.normal.signs import side as sign_of
from verify.prove.proof import GiveUp, Proof, joined
from verify.prove.sums.ends import is_forward, over, same_terms, scalar_folds, term_at


def split_ranges(fact: Fact, context: Context) -> Proof | None:
    """If a - 1 <= b <= c, a sum or product from a to c is made of those from a to b and from b + 1 to c."""
    folds = scalar_folds(fact)
    for whole in folds:
        alike = [other for other in folds if same_terms(whole, other)]
        cuts = list(dict.fromkeys(cut for other in alike for cut in _cuts(other)))
        if len(alike) < 2:
            continue

        def precedes(first: Term, second: Term) -> bool:
            return first != INFINITY and is_forward(tidy(first + 1), second, context)

        cuts.sort(key=cmp_to_key(lambda first, second: -1 if precedes(first, second) else 1))
        places = [[cuts.index(cut) for cut in _cuts(other)] for other in alike]
        if all(map(precedes, cuts, cuts[1:])) and all(start < end for start, end in places):
            pieces = [over(whole, first + 1, last) for first, last in pairwise(cuts)]
            combine = total if whole.op == "sum" else product
            values: dict[Term, Term] = {
                other: combine(pieces[start:end]) for other, (start, end) in zip(alike, places, strict=True)
            }
            plain = map_sides(fact, partial(replace, replacements=values))
            if plain != fact and (proof := context.prove(plain)):
                return context.step(fact, "with the ranges cut into pieces", proof)
    return None


def _cuts(whole: Binder) -> tuple[Term, Term]:
    return tidy(whole.args[0] - 1), tidy(whole.args[1])


def zero_powers(fact: Fact, context: Context) -> Proof | None:
    """The base of a power in a sum is 0 or it is not. If it is, the term with exponent 0 is set apart."""
    for whole in scalar_folds(fact):
        (name,), (low, high) = whole.bound, whole.args
        for part in subterms(whole.body, under_binders=False):
            if not (isinstance(part, Apply) and part.op == "^" and part.names - part.args[0].names >= {name}):
                continue
            base, exponent = part.args
            if (
                shape(base)
                or whole.op != "sum"
                or not context.is_defined(base)
                or 0 not in context.sign(base)
            ):
                continue
            cases = [Relation(op, base, ZERO) for op in ("==", "!=")]
            if context.ratio(base):
                if tidy(exponent) != Name(name) and not context.facts.keys() & cases:
                    return in_cases(fact, context, cases)
                continue
            for end, rest in ((low, over(whole, low + 1, high)), (high, over(whole, low, high - 1))):
                at_end = high != INFINITY and tidy(substitute(exponent, {name: end})) == ZERO
                if at_end and is_forward(low + 1, high, context):
                    apart: dict[Term, Term] = {whole: term_at(whole, end) + rest}
                    return context.prove(map_sides(fact, partial(replace, replacements=apart)))
    return None


def termwise(fact: Fact, context: Context) -> Proof | None:
    """Sums of equal length add term by term, in either order if they are finite. A sum of terms that are not
    negative is at least any one of them, and a sum is at least its length times its least term."""
    if not isinstance(fact, Relation) or fact.op == "!=" or not scalar_folds(fact):
        return None
    if not probes.plausible(context, fact):
        return None
    difference = context.ratio(fact.left) - context.ratio(fact.right)
    weights, rest = _linear(-difference if "<" in fact.op else difference, context)
    op, leader = {"<": ">", "<=": ">="}.get(fact.op, fact.op), next(iter(weights))
    low, high = leader.args
    k = context.index(leader, 0, *sides(fact))
    inside = context.assume(*in_range(k, low, high))
    with share_of_work(context.search, 0.4):
        for body in _combined(weights, k, context):
            inside.vouch(body)  # each is a term of a sum that is defined
            whole = Binder("sum", (k.name,), body, leader.args)
            if proof := _by_terms(whole, op, rest, inside, context):
                return context.step(fact, "term by term", proof)
    return None


def _linear(value: Ratio, context: Context) -> tuple[dict[Binder, Term], Term]:
    """A positive multiple of `value`, as a weighted total of sums and a rest."""
    algebra, weights = context.algebra, {}
    value = algebra.reduced(value)
    value = value.top * direction if (direction := sign_of(algebra.sign(value.bottom))) else value
    sums = [index for index in value.generators if algebra.atoms[index].op == "sum"]
    for index in sums:
        whole = algebra.atoms[index].term
        if value.degree(index) != 1 or value.bottom.degree(index) or not isinstance(whole, Binder):
            raise GiveUp
        rest, weight = (part / value.bottom for part in value.coefficients(index))
        if {*weight.generators} & {*sums}:
            raise GiveUp
        weights[whole], value = algebra.term(weight), rest
    if not weights:
        raise GiveUp
    context.vouch(*weights.values(), algebra.term(value))
    return weights, algebra.term(value)


def _combined(weights: dict[Binder, Term], k: Term, context: Context) -> Iterator[Term]:
    """The total, as terms over the range of the first sum."""
    leader = next(iter(weights))
    low, high = leader.args
    for other in weights:
        start, end = other.args
        if (end == INFINITY) != (high == INFINITY) or (
            high != INFINITY and tidy(end - start - high + low) != ZERO
        ):
            return
    for reverse in (False, True) if len(weights) > 1 and high != INFINITY else (False,):
        yield total(
            weight
            * term_at(
                whole, whole.args[1] + low - k if reverse and whole != leader else whole.args[0] + k - low
            )
            for whole, weight in weights.items()
        )


def _by_terms(whole: Binder, op: str, rest: Term, inside: Context, context: Context) -> Proof | None:
    """Of `whole + rest op 0`."""
    (low, high), body, weak = whole.args, whole.body, ">=" if op == ">" else op
    filled = high == INFINITY or context.prove(Relation("<=", low, high), Tier.STANDARD, work=60)
    ends = [term_at(whole, end) for end in whole.args if filled and end != INFINITY and op != "=="]
    context.vouch(*ends)
    if signed := attempt(inside, weak, body):
        for least in (rest, *(end + rest for end in ends)):
            if proof := attempt(context, op, least):
                return joined(signed, proof)
    if filled and high != INFINITY and rest != ZERO:
        return attempt(inside, op, tidy(high - low + 1) * body + rest)
    return None
