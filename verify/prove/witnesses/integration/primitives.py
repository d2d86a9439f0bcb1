"""An antiderivative to propose for a body, in the case at hand and on the interval at hand."""

from __future__ import annotations

from typing import TYPE_CHECKING

from verify.kernel.settled_terms import settle
from verify.language.fact_terms import names_in, sides
from verify.language.input_limits import rational_value
from verify.language.library_settings import importing
from verify.language.shapes import linear_form, shape, zero_like
from verify.language.substitution import replace, substitute
from verify.language.term_parts import applications, op_of
from verify.language.tree import (
    ZERO,
    Apply,
    Name,
    Relation,
    Term,
    apply,
    map_children,
    number,
    subterms,
    total,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.functions.surveying import Survey
from verify.prove.witnesses.piecewise import known_case
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.tending.growth_scale import Undecided

if TYPE_CHECKING:
    from verify.prove.witnesses.integration.sympy_guesses import Curve

_WORK_FOR_A_SIGN = 60
_WORK_OF_SYMPY = 50


def curve_in(x: Name) -> Curve:
    with importing("sympy"):
        from verify.prove.witnesses.integration.sympy_guesses import Curve

    return Curve(x)


def holds(ground: Ground, op: str, left: Term, right: Term = ZERO) -> bool:
    return bool(ground.prove(Relation(op, left, right), Tier.STANDARD, work=_WORK_FOR_A_SIGN))


def seems(fact: Relation, ground: Ground) -> bool:
    """Sample points know nothing of matrices and unknowns, and so allow all."""
    try:
        return Survey(fact, ground).allows(fact)
    except GiveUp:
        return True


def plain(body: Term, x: Name, inner: Ground) -> Term:
    """With abs, min, max and floor resolved, and names replaced by what they are known to equal."""

    def resolved(term: Term) -> Term:
        if not isinstance(term, Apply) or x.name not in term.names:
            return term
        term = map_children(term, resolved)
        if op_of(term) in ("abs", "min", "max"):
            return next((sides(line.fact)[1] for line in known_case(term, inner)), term)
        if op_of(term) == "floor":
            return inner.simplified(term)[0]
        return term

    for line in inner.known:
        if isinstance(fact := line.fact, Relation) and fact.op == "==" and not shape(fact.left):
            if x.name in names_in(fact):
                continue
            form = linear_form(fact.left - fact.right)
            for name in (part for part in form if isinstance(part, Name) and part.name in body.names):
                value = total(number(-c / form[name]) * part for part, c in form.items() if part != name)
                body = substitute(body, {name.name: value})
                break
    return settle(resolved(body))


def primitive(body: Term, x: Name, inner: Ground, outer: Ground) -> Term:
    """`inner` has x inside the interval. It raises Undecided where a divisor of the proposal may be 0."""
    body = plain(body, x, inner)
    if shape(body):
        form = inner.matrix(body)[0]
        parts = [
            _of_number(inner.term(c), x, inner, outer) * inner.speller.word_term(word, form.rows)
            for word, c in form.words.items()
        ]
        return settle(total(parts or [zero_like(body)]))
    if any(shape(part) and x.name in part.names for part in subterms(body)):
        body = inner.term(inner.number(body)[0])
    return settle(_of_number(body, x, inner, outer))


def _of_number(body: Term, x: Name, inner: Ground, outer: Ground) -> Term:
    inner.spend(_WORK_OF_SYMPY)
    curve = curve_in(x)
    function = curve.term(curve.antiderivative(curve.expression(body)))
    for quotient in applications([function], "/"):
        _require_nonzero(quotient.args[1], x, outer)
    logarithms = (part for part in applications([function], "log") if x.name in part.names)
    turned: dict[Term, Term] = {
        part: apply("log", -part.args[0]) for part in logarithms if holds(inner, "<", part.args[0])
    }
    return replace(function, turned)


def _require_nonzero(divisor: Term, x: Name, ground: Ground) -> None:
    match divisor:
        case Apply("*", factors):
            for factor in factors:
                _require_nonzero(factor, x, ground)
        case Apply("^" | "sqrt" | "neg", (base, *_)):
            _require_nonzero(base, x, ground)
        case _ if x.name not in divisor.names and rational_value(divisor) is None:
            if not (holds(ground, "!=", divisor) or holds(ground, "==", divisor)):
                raise Undecided(Relation("==", divisor, ZERO))
