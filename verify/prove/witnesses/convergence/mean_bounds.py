"""Inequalities between means: multiples of known ones are taken away, and the rest is shown at each outcome."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from verify.kernel.evident import SIGNS
from verify.kernel.expectation_steps import parts_of_mean
from verify.kernel.premises import Line
from verify.kernel.quantifier_steps import quantifier
from verify.kernel.settled_terms import compares_numbers, settle
from verify.kernel.sum_steps import is_finite_sum
from verify.language.fact_terms import sides
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions
from verify.language.tree import (
    ONE,
    OUTCOME,
    ZERO,
    Apply,
    Binder,
    Fact,
    Relation,
    Term,
    apply,
    children,
    number,
    subterms,
    total,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.convergence.gram_forms import ordered
from verify.prove.witnesses.convergence.mean_proposals import (
    WORK,
    is_order,
    mean_square_sign,
    proved_apart,
    rounds_of_inequalities,
)
from verify.prove.witnesses.convergence.moments import (
    Conditions,
    averaged,
    is_of_first_order,
    means_in,
    squared,
    values_in,
)
from verify.prove.witnesses.elementary import by_normal_form
from verify.prove.witnesses.normalising import is_recurrence
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.sign_forms import Signed
from verify.prove.witnesses.signed_forms import NOTHING, Form

_MOST_RESTS, _MOST_TRIED = 60, 3
_UNDER_WAY = "means"


def by_means(fact: Fact, ground: Ground) -> Line | None:
    quest = ground.quest
    if not compares_numbers(fact) or all(OUTCOME.name not in side.all_names for side in sides(fact)):
        return None
    if line := by_normal_form(fact, ground.aside()):  # before unit columns are worked out entry by entry
        return line
    if fact.op == "!=" or _UNDER_WAY in quest.under_way or not means_in(*sides(fact)):
        return None
    quest.under_way.append(_UNDER_WAY)
    try:
        lines = [*_relevant(fact, ground), *_radicand_signs(fact, ground)]
        return _squared_or_not(fact, ground.afresh(lines))
    finally:
        quest.under_way.remove(_UNDER_WAY)


def _relevant(fact: Relation, ground: Ground) -> Iterator[Line]:
    """What is known, but for facts over indices, and those on terms of sequences that the goal does not reach."""

    def terms_in(said: Fact) -> set[Term]:
        return {value for value in values_in(*sides(said)) if len(children(value)) > 2}

    reached, is_summed = terms_in(fact), any(map(is_finite_sum, subterms(*sides(fact))))
    for line in ground.known:
        if is_recurrence(line.fact) and sides(line.fact)[0] in reached:
            reached |= terms_in(line.fact)
    for line in ground.known:
        whole, terms = quantifier(line.fact), terms_in(line.fact)
        is_general = whole and (whole.bound == (OUTCOME.name,) or (whole.op == "all" and terms))
        gives_mean = means_in(*sides(line.fact)) and not is_order(line.fact)
        if (is_summed and whole) or (
            not is_general and (terms <= reached or (terms & reached and not gives_mean))
        ):
            yield line


def _radicand_signs(fact: Relation, ground: Ground) -> Iterator[Line]:
    """A mean square hides its sign once it is multiplied out."""
    for part in subterms(*sides(fact), under_binders=False):
        match part:
            case Apply("sqrt", (inner,)) if (parts := parts_of_mean(inner)) and (root := squared(parts[0])):
                yield mean_square_sign(root, parts[1:], ground)


def _squared_or_not(fact: Relation, ground: Ground) -> Line | None:
    """Second moments bound a first one through its square."""
    low, high = ordered(fact)
    moments = means_in(high, *(side for line in ground.known for side in sides(line.fact)))
    has_squares = any(squared(parts_of_mean(term)[0]) for term in moments)
    is_apt = fact.op in ("<=", ">=") and has_squares and is_of_first_order(low)
    return (_by_squaring(fact, ground) if is_apt else None) or _compared(fact, ground)


def _by_squaring(fact: Relation, ground: Ground) -> Line | None:
    low, high = ordered(fact)
    if not (sign := ground.prove(Relation(">=", high, ZERO), Tier.STANDARD, work=WORK / 4)):
        return None
    if not (squares := _compared(Relation(">=", settle(high**2), settle(low**2)), ground)):
        return None
    line = ground.having(sign, squares).theorem("no-smaller-power", a=high, b=low, k=number(2))
    return ground.step("evident", fact, line)


def _compared(fact: Relation, ground: Ground) -> Line | None:
    high, low = sides(fact)[::-1] if "<" in fact.op else sides(fact)
    excess, zero = ground.number(high - low)
    conditions = max((parts_of_mean(term)[1:] for term in means_in(high, low)), key=len)
    lines: list[Line] = []
    tried: set[Ratio] = set()
    for more in rounds_of_inequalities(fact, conditions, ground):
        lines += more
        rests = _rests(excess, [_oriented(line, ground) for line in lines], ground)
        for rest, taken in sorted(rests, key=lambda pair: _difficulty(pair[0], ground))[:_MOST_TRIED]:
            op = "==" if fact.op == "==" else ">=" if "=" in fact.op or taken.is_strict else ">"
            if rest not in tried:
                tried.add(rest)
                with suppress(GiveUp):
                    ratio, form = ground.signed(_shown(rest, op, conditions, ground))
                    if ratio == rest:
                        form += taken + zero
                        return ground.by_form(fact, -form if "<" in fact.op else form)
    # Under roots, a multiple of one of these is not enough.
    for new in ([line for line in lines if line.kind == kind] for kind in ("schwarz", "jensen")):
        if new and (line := ground.afresh([*ground.known, *new]).prove(fact, Tier.STANDARD, work=WORK)):
            return line
    return None


def _oriented(line: Line, ground: Ground) -> Signed:
    ratio, form = ground.signed(line)
    return (ratio, form) if form.signs <= SIGNS[">="] else (-ratio, -form)


def _rests(excess: Ratio, facts: Sequence[Signed], ground: Ground) -> list[Signed]:
    """What is left as each fact in turn, or none, cancels one atom; with the form of what was taken away."""
    found: list[tuple[Ratio, Form, frozenset[int]]] = [(excess, NOTHING, frozenset())]
    seen = {excess}
    for rest, taken, used in found:
        for place, (ratio, form) in enumerate(facts):
            for factor in _multipliers(rest, ratio) if place not in used and len(found) < _MOST_RESTS else ():
                ground.spend(0.2)
                if (left := rest - factor * ratio) in seen:
                    continue
                seen.add(left)
                if (sign := ground.sign(factor, weak=True)).signs <= SIGNS[">="]:
                    found.append((left, taken + sign * form, used | {place}))
    return [(rest, taken) for rest, taken, _ in found]


def _multipliers(rest: Ratio, fact: Ratio) -> Iterator[Ratio]:
    for generator in fact.generators:
        degree = fact.degree(generator)
        is_below = rest.bottom.degree(generator) > 0 or fact.bottom.degree(generator) > 0
        if not is_below and rest.degree(generator) == degree:
            ours, theirs = (r.top.coefficients(generator)[-1] / r.bottom for r in (rest, fact))
            yield ours / theirs


def _difficulty(rest: Ratio, ground: Ground) -> tuple[int, int, int]:
    atoms = [*map(ground.atom, rest.generators)]
    averages = sum(any(isinstance(part, Binder) for part in subterms(atom)) for atom in atoms)
    return averages, len(atoms), len([*rest.top.monomials()])


def _shown(rest: Ratio, op: str, conditions: Conditions, ground: Ground) -> Line:
    term = ground.term(rest)
    fact = Relation(op, term, ZERO)
    if not (change := _variation(term, conditions)):
        if not (line := proved_apart(fact, ground)):
            raise GiveUp
        return line
    if line := ground.prove(fact, Tier.QUICK):
        return line
    # The tangent at the means has the same mean. For a variance it is the square about the mean.
    aside = ground.aside()
    tangent = aside.term(aside.number(term + change)[0])
    if line := proved_apart(Relation(op, tangent, ZERO), ground):
        return averaged(line, conditions, ground)
    return ground.need(fact, Tier.STANDARD, work=WORK / 4)


def _variation(term: Term, conditions: Conditions) -> Term | None:
    """How it changes, to the first order, as each mean moves to its body."""
    if parts := parts_of_mean(term):
        return parts[0] - term if parts[1:] == conditions else None
    if not isinstance(term, Apply):
        return None
    changes = []
    for place, arg in enumerate(term.args):
        if not (change := _variation(arg, conditions)):
            continue
        if term.op in ("+", "-"):
            changes.append(-change if place and term.op == "-" else change)
        elif term.op == "*" or (not place and term.op in ("/", "neg", "T", "scalar", "trace", "entry")):
            changes.append(apply(term.op, *term.args[:place], change, *term.args[place + 1 :]))
        elif term.op == "/":
            changes.append(-term * change / arg)
        elif term.op == "^" and dimensions(arg) == (ONE, ONE) and (power := rational_value(term.args[1])):
            changes.append(power * arg ** (power - 1) * change)
    return total(changes) if changes else None
