"""Inequalities between means: multiples of known ones are taken away, and the rest is shown at each outcome."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations, islice
from operator import sub

from verify.kernel.evident import SIGNS
from verify.kernel.expectation_steps import is_function_of, mean, parts_of_mean, schwarz_inequality
from verify.kernel.premises import Line
from verify.kernel.quantifier_steps import quantifier
from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import compares_numbers, settle
from verify.kernel.sum_steps import is_finite_sum
from verify.language.fact_terms import names_in, sides
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions
from verify.language.substitution import replace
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
from verify.prove.witnesses.convergence.gram_forms import is_size, ordered
from verify.prove.witnesses.convergence.moments import (
    Conditions,
    averaged,
    conditions_witness,
    indices_drawn,
    is_of_first_order,
    means_in,
    square_sign,
    squared,
    values_in,
    variance,
)
from verify.prove.witnesses.elementary import by_normal_form
from verify.prove.witnesses.normalising import is_recurrence
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.sign_forms import Signed
from verify.prove.witnesses.signed_forms import NOTHING, Form, gap

_ORDERS = ("<=", ">=", "<", ">")
_CURVED = ("call", "abs", "exp", "norm", "frobenius", "log", "sqrt", "/")
_EXTREMES = ("lambda_min", "lambda_max")
_MOST_RESTS, _MOST_TRIED, _MOST_PAIRS = 60, 3, 6
_WORK = 1_200  # for one rest
_UNDER_WAY = "means"

Idea = Callable[[], Line]  # it may raise GiveUp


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
        gives_mean = means_in(*sides(line.fact)) and not _is_order(line.fact)
        if (is_summed and whole) or (
            not is_general and (terms <= reached or (terms & reached and not gives_mean))
        ):
            yield line


def _radicand_signs(fact: Relation, ground: Ground) -> Iterator[Line]:
    """A mean square hides its sign once it is multiplied out."""
    for part in subterms(*sides(fact), under_binders=False):
        match part:
            case Apply("sqrt", (inner,)) if (parts := parts_of_mean(inner)) and (root := squared(parts[0])):
                yield _square(root, parts[1:], ground)


def _squared_or_not(fact: Relation, ground: Ground) -> Line | None:
    """Second moments bound a first one through its square."""
    low, high = ordered(fact)
    moments = means_in(high, *(side for line in ground.known for side in sides(line.fact)))
    has_squares = any(squared(parts_of_mean(term)[0]) for term in moments)
    is_apt = fact.op in ("<=", ">=") and has_squares and is_of_first_order(low)
    return (_by_squaring(fact, ground) if is_apt else None) or _compared(fact, ground)


def _by_squaring(fact: Relation, ground: Ground) -> Line | None:
    low, high = ordered(fact)
    if not (sign := ground.prove(Relation(">=", high, ZERO), Tier.STANDARD, work=_WORK / 4)):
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
    for more in _rounds(fact, conditions, ground):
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
        if new and (line := ground.afresh([*ground.known, *new]).prove(fact, Tier.STANDARD, work=_WORK)):
            return line
    return None


def _rounds(fact: Relation, conditions: Conditions, ground: Ground) -> Iterator[list[Line]]:
    """The inequalities to draw on. Those that showing a rest at each outcome mostly covers come last."""
    if fact.op == "==":
        yield []
        return
    stated = [side for line in ground.known if isinstance(line.fact, Relation) for side in sides(line.fact)]
    alike = map(parts_of_mean, means_in(*sides(fact), *stated))
    bodies = [body for body, *others in alike if (*others,) == conditions]
    roots = [*dict.fromkeys(filter(None, map(squared, bodies)))]
    ideas = [*_of_shapes(fact, roots, conditions, ground), *_of_smoothness(fact, stated, conditions, ground)]
    sure = [line for line in ground.known if _is_order(line.fact) and OUTCOME.name in names_in(line.fact)]
    # A mean over an index is summed up, so what holds at each value of the index must be summed too.
    drawn = indices_drawn(ground)
    at_index = [line for line in sure if drawn & values_in(*sides(line.fact)) - {*sides(line.fact)}]
    ideas += [partial(averaged, line, conditions, ground) for line in at_index]
    yield [*_known(conditions, ground), *_carried_out(ideas)]
    pairs = islice(combinations(sure, 2), _MOST_PAIRS if roots else 0)
    ideas = [partial(_product, pair, conditions, ground) for pair in pairs]
    inner = (parts_of_mean(part)[1:] for part in subterms(*sides(fact)))
    finer = dict.fromkeys([conditions, *filter(None, inner)])
    ideas += [partial(_variance, root, given, conditions, ground) for root in roots for given in finer]
    ideas += [partial(variance, size, conditions, ground) for size in filter(is_size, bodies) if roots]
    for given in list(finer)[1:]:
        ideas += [partial(_square, mean(root, given), conditions, ground) for root in roots]
    yield [*_carried_out(ideas)]


def _square(root: Term, conditions: Conditions, ground: Ground) -> Line:
    return averaged(square_sign(root, ground), conditions, ground)


def _variance(root: Term, given: Conditions, conditions: Conditions, ground: Ground) -> Line:
    line = variance(root, given, ground)
    return line if given == conditions else averaged(line, conditions, ground)


def _carried_out(ideas: Sequence[Idea]) -> Iterator[Line]:
    for idea in ideas:
        with suppress(GiveUp, Rejected):
            yield idea()


def _oriented(line: Line, ground: Ground) -> Signed:
    ratio, form = ground.signed(line)
    return (ratio, form) if form.signs <= SIGNS[">="] else (-ratio, -form)


def _known(conditions: Conditions, ground: Ground) -> Iterator[Line]:
    """The known inequalities of means. One of conditional means is averaged in turn."""
    for line in ground.known:
        if _is_order(line.fact) and means_in(*sides(line.fact)):
            if all(is_function_of(side, conditions) for side in sides(line.fact)):
                yield line
            else:
                with suppress(GiveUp):
                    yield averaged(line, conditions, ground)


def _of_shapes(
    fact: Relation, roots: Sequence[Term], conditions: Conditions, ground: Ground
) -> Iterator[Idea]:
    """The inequalities of Cauchy and Schwarz, Jensen and Rayleigh, where the goal's terms suggest them."""
    parts = [*subterms(*sides(fact))]
    if any(map(_multiplies_means, subterms(*sides(fact), under_binders=False))):
        fixed = [children(p)[0] for p in parts if is_size(p) and is_function_of(p, conditions)]
        for u, v in islice(combinations(dict.fromkeys([*roots, *fixed]), 2), _MOST_PAIRS):
            yield partial(_schwarz, u, v, conditions, ground)
    bases = {*map(squared, parts)}  # the length of such a column is multiplied out
    curved = [p for p in parts if isinstance(p, Apply) and p.op in _CURVED]
    curved = [p for p in curved if p.op != "norm" or p.args[0] not in bases]
    for outer in dict.fromkeys(filter(None, (_of_mean(part, conditions) for part in curved))):
        yield partial(_jensen, outer, ground)
    for root in roots:
        for point in (part for part in subterms(root) if getattr(part, "op", "") == "proj"):
            yield partial(_nonexpansion, root, point, conditions, ground)
    for extreme in (part for part in parts if isinstance(part, Apply) and part.op in _EXTREMES):
        for column in filter(None, map(squared, parts)):
            yield partial(_rayleigh, extreme, column, conditions, ground)


def _of_smoothness(
    fact: Relation, stated: Sequence[Term], conditions: Conditions, ground: Ground
) -> Iterator[Idea]:
    """The descent lemma, to each random point of the goal, from each point whose gradient is spoken of."""
    points = [part for part in subterms(*sides(fact), *stated) if isinstance(part, Apply)]
    anchors = [p for p in points if p.op == "grad"] or [p for p in points if p.op == "call"]
    bodies = [parts_of_mean(term)[0] for term in means_in(*sides(fact))]
    for call in subterms(*bodies, under_binders=False):
        if isinstance(call, Apply) and call.op == "call" and OUTCOME.name in call.names:
            for function, anchor in dict.fromkeys(map(children, anchors)):
                if function == call.args[0] and anchor != call.args[1]:
                    yield partial(_descent, call, anchor, conditions, ground)


def _nonexpansion(root: Term, projection: Term, conditions: Conditions, ground: Ground) -> Line:
    """A projection brings a point no further from one in the set."""
    before = replace(root, {projection: children(projection)[1]})
    if not (line := _apart(Relation("<=", apply("norm", root) ** 2, apply("norm", before) ** 2), ground)):
        raise GiveUp
    return averaged(line, conditions, ground)


def _rayleigh(extreme: Apply, column: Term, conditions: Conditions, ground: Ground) -> Line:
    line = ground.theorem("rayleigh", _EXTREMES.index(extreme.op), A=extreme.args[0], x=column)
    return line if is_function_of(column, conditions) else averaged(line, conditions, ground)


def _is_order(fact: Fact) -> bool:
    return compares_numbers(fact) and fact.op in _ORDERS


def _product(pair: tuple[Line, Line], conditions: Conditions, ground: Ground) -> Line:
    """The mean of the product of two sure bounds, as of X*(1 - X) >= 0."""
    if means_in(*(side for line in pair for side in sides(line.fact))):
        raise GiveUp
    form = gap(pair[0]) * gap(pair[1])
    first, second = (sub(*sides(line.fact)) for line in pair)
    fact = Relation(">=" if form.signs <= SIGNS[">="] else "<=", first * second, ZERO)
    return averaged(ground.by_form(fact, form), conditions, ground)


def _multiplies_means(term: Term) -> bool:
    if not isinstance(term, Apply):
        return False
    return (
        bool(means_in(term)) if term.op in ("^", "sqrt") else term.op == "*" and all(map(means_in, term.args))
    )


def _of_mean(term: Apply, conditions: Conditions) -> Term | None:
    """F(E[T]), from that or from a random F(T)."""
    *fixed, argument = term.args
    if not all(is_function_of(part, conditions) for part in fixed):
        return None
    fixed = [ONE] if term.op == "/" else fixed
    if not parts_of_mean(argument):
        if is_function_of(argument, conditions):
            return None
        argument = mean(argument, conditions)
    return settle(apply(term.op, *fixed, argument))


def _jensen(outer: Term, ground: Ground) -> Line:
    assert isinstance(outer, Apply)
    body, *conditions = parts_of_mean(outer.args[-1]) or (ZERO,)
    inside = mean(apply(outer.op, *outer.args[:-1], body), conditions)
    fact = Relation(">=" if outer.op in ("log", "sqrt") else "<=", outer, inside)
    strong = _parameter("strongly convex", outer.args[0], ground)
    uses = [ground.theorem("strongly-convex-is-convex", f=outer.args[0], mu=strong)] if strong else []
    return ground.step("jensen", fact, *uses)


def _schwarz(u: Term, v: Term, conditions: Conditions, ground: Ground) -> Line:
    fact = schwarz_inequality(u, v, conditions)
    return ground.step("schwarz", fact, by=None, u=u, v=v, **conditions_witness(conditions))


def _parameter(kind: str, function: Term, ground: Ground) -> Term | None:
    for line in ground.known:
        term = sides(line.fact)[0]
        if isinstance(term, Apply) and (term.op, *term.args[:1]) == (kind, function):
            return term.args[1]
    return None


def _descent(call: Apply, anchor: Term, conditions: Conditions, ground: Ground) -> Line:
    function, point = call.args
    if not (constant := _parameter("smooth", function, ground)):
        raise GiveUp
    line = ground.theorem("descent-lemma", 1, f=function, L=constant, x=anchor, y=point)
    return averaged(line, conditions, ground)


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
        if not (line := _apart(fact, ground)):
            raise GiveUp
        return line
    if line := ground.prove(fact, Tier.QUICK):
        return line
    # The tangent at the means has the same mean. For a variance it is the square about the mean.
    aside = ground.aside()
    tangent = aside.term(aside.number(term + change)[0])
    if line := _apart(Relation(op, tangent, ZERO), ground):
        return averaged(line, conditions, ground)
    return ground.need(fact, Tier.STANDARD, work=_WORK / 4)


def _apart(fact: Fact, ground: Ground) -> Line | None:
    """What is known of means is left behind, unless the fact speaks of one."""
    has_means = bool(means_in(*sides(fact)))
    lines = (line for line in ground.known if has_means or not means_in(*sides(line.fact)))
    return ground.afresh(lines).prove(fact, work=_WORK)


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
