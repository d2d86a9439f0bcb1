"""The inequalities between means that a goal suggests: known ones, variances, and those of the textbooks."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations, islice
from operator import sub

from verify.kernel.evident import SIGNS
from verify.kernel.expectation_steps import is_function_of, mean, parts_of_mean, schwarz_inequality
from verify.kernel.premises import Line
from verify.kernel.refusals import Rejected
from verify.kernel.settled_terms import compares_numbers, settle
from verify.language.fact_terms import names_in, sides
from verify.language.substitution import replace
from verify.language.tree import (
    ONE,
    OUTCOME,
    ZERO,
    Apply,
    Fact,
    Relation,
    Term,
    apply,
    children,
    subterms,
)
from verify.prove.effort import GiveUp
from verify.prove.witnesses.convergence.gram_forms import is_size
from verify.prove.witnesses.convergence.moments import (
    Conditions,
    averaged,
    conditions_witness,
    indices_drawn,
    means_in,
    square_sign,
    squared,
    values_in,
    variance,
)
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap

_ORDERS = ("<=", ">=", "<", ">")
_CURVED = ("call", "abs", "exp", "norm", "frobenius", "log", "sqrt", "/")
_EXTREMES = ("lambda_min", "lambda_max")
_MOST_PAIRS = 6
WORK = 1_200  # for one fact at each outcome

Idea = Callable[[], Line]  # it may raise GiveUp


def rounds_of_inequalities(fact: Relation, conditions: Conditions, ground: Ground) -> Iterator[list[Line]]:
    """The inequalities to draw on. Those that showing a rest at each outcome mostly covers come last."""
    if fact.op == "==":
        yield []
        return
    stated = [side for line in ground.known if isinstance(line.fact, Relation) for side in sides(line.fact)]
    alike = map(parts_of_mean, means_in(*sides(fact), *stated))
    bodies = [body for body, *others in alike if (*others,) == conditions]
    roots = [*dict.fromkeys(filter(None, map(squared, bodies)))]
    ideas = [*_of_shapes(fact, roots, conditions, ground), *_of_smoothness(fact, stated, conditions, ground)]
    sure = [line for line in ground.known if is_order(line.fact) and OUTCOME.name in names_in(line.fact)]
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
        ideas += [partial(mean_square_sign, mean(root, given), conditions, ground) for root in roots]
    yield [*_carried_out(ideas)]


def mean_square_sign(root: Term, conditions: Conditions, ground: Ground) -> Line:
    return averaged(square_sign(root, ground), conditions, ground)


def _variance(root: Term, given: Conditions, conditions: Conditions, ground: Ground) -> Line:
    line = variance(root, given, ground)
    return line if given == conditions else averaged(line, conditions, ground)


def _carried_out(ideas: Sequence[Idea]) -> Iterator[Line]:
    for idea in ideas:
        with suppress(GiveUp, Rejected):
            yield idea()


def _known(conditions: Conditions, ground: Ground) -> Iterator[Line]:
    """The known inequalities of means. One of conditional means is averaged in turn."""
    for line in ground.known:
        if is_order(line.fact) and means_in(*sides(line.fact)):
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
    if not (
        line := proved_apart(Relation("<=", apply("norm", root) ** 2, apply("norm", before) ** 2), ground)
    ):
        raise GiveUp
    return averaged(line, conditions, ground)


def _rayleigh(extreme: Apply, column: Term, conditions: Conditions, ground: Ground) -> Line:
    line = ground.theorem("rayleigh", _EXTREMES.index(extreme.op), A=extreme.args[0], x=column)
    return line if is_function_of(column, conditions) else averaged(line, conditions, ground)


def is_order(fact: Fact) -> bool:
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


def proved_apart(fact: Fact, ground: Ground) -> Line | None:
    """What is known of means is left behind, unless the fact speaks of one."""
    has_means = bool(means_in(*sides(fact)))
    lines = (line for line in ground.known if has_means or not means_in(*sides(line.fact)))
    return ground.afresh(lines).prove(fact, work=WORK)
