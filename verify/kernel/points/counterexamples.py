"""The last step of a refutation: at a point, every given is defined and true, and one link is defined and false."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from verify.kernel.approaches import exceeding, meaning
from verify.kernel.points.point_values import Point
from verify.kernel.premises import Setting, Step, quoted
from verify.kernel.refusals import OverLimit, Rejected, insist
from verify.kernel.settled_terms import OVER_OUTCOMES, defined, is_formula, put, settle_fact
from verify.language.fact_terms import names_in, sides
from verify.language.orders import order_in
from verify.language.problem import Problem
from verify.language.shapes import shape
from verify.language.tree import NEGATED, Fact, Relation, Term, block, subterms


def refute(
    problem: Problem, witness: Mapping[str, Any], is_shown: Callable[[Fact], object], setting: Setting
) -> None:
    """What cannot be evaluated, as a limit cannot, must be shown of the point by a step."""
    insist(not problem.is_about_unknowns, "a function, a sequence or a 'for all' has no value at a point")
    texts, link = witness.get("point"), witness.get("link")
    if not (type(link) is int and 1 <= link <= len(problem.links)):
        raise Rejected("the witness needs the number of a link")
    if not (isinstance(texts, dict) and texts.keys() == {variable.name for variable in problem.variables}):
        raise Rejected("the point needs one value for each name")
    terms = {v.name: _written(texts[v.name], bool(v.shape), setting) for v in problem.variables}
    constants = Point({}, setting.meter)
    values = {
        v.name: (constants.rows if v.shape else constants.value)(terms[v.name]) for v in problem.variables
    }
    point = Point(values, setting.meter)
    for variable in problem.variables:
        point.value(variable.term)  # which checks its shape
    for fact, truth in (*((given, True) for given in problem.assumptions), (problem.links[link - 1], False)):
        fact = settle_fact(fact)
        if order := order_in(fact):
            facts = (*exceeding(order, setting.text.term(witness.get("along"))), *meaning(fact)[1:])
            return insist(all(is_shown(put(part, terms)) for part in facts), "the order is not shown to fail")
        try:
            is_right = point.holds(fact) == truth
        except OverLimit:
            raise
        except Rejected as error:
            if not (truth or isinstance(fact, Relation)):
                raise
            wanted = replace(fact, op=NEGATED[fact.op]) if isinstance(fact, Relation) and not truth else fact
            if not all(is_shown(put(part, terms)) for part in (wanted, *map(defined, sides(fact)))):
                raise Rejected(f"{quoted(fact)} is not settled at the point: {error}") from None
        else:
            insist(is_right, f"{quoted(fact)} is {'false' if truth else 'true'} at the point")


def evaluation(step: Step) -> None:
    """A fact without names is computed, as a fact is at the point of a counterexample."""
    parts = subterms(*sides(step.fact))
    is_plain = not any(is_formula(part) or getattr(part, "op", "") in OVER_OUTCOMES for part in parts)
    insist(is_plain and not names_in(step.fact), "it is not about constants")
    insist(Point({}, step.setting.meter).holds(step.fact), "computed, it is false")


def _written(raw: object, is_matrix: bool, setting: Setting) -> Term:
    rows = raw if is_matrix else [[raw]]
    if not (isinstance(rows, list) and rows and all(isinstance(row, list) and row for row in rows)):
        raise Rejected("a matrix must be given as its rows")
    cells = [[*map(setting.text.term, row)] for row in rows]
    insist(
        not any(cell.names or shape(cell) for row in cells for cell in row),
        "a value must be a constant number",
    )
    insist(len({*map(len, cells)}) == 1, "the rows of a matrix differ in length")
    return block(cells) if is_matrix else cells[0][0]
