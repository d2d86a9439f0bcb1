"""The step that adds inequalities with weights, and shows that what is left is a sum of squares."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TypeVar

from verify.kernel.evident import SIGNS
from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle
from verify.language.fact_terms import sides
from verify.language.tree import ONE, ZERO, Apply, Relation, Term
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import GENERATORS, Ratio
from verify.prove.witnesses.convergence.gram_forms import is_size, ordered, squared_length, surplus
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, UNIT, Form, added, constant, gap, plain

_SIGN_WORK = 800

T = TypeVar("T")


def excess(line: Line) -> tuple[Term, Form]:
    """The larger side less the smaller, as a term and as a form."""
    assert isinstance(line.fact, Relation)
    return surplus(line.fact), -gap(line) if "<" in line.fact.op else gap(line)


def squared_line(line: Line, ground: Ground) -> Line:
    """high^2 >= low^2, from high >= low >= 0."""
    assert isinstance(line.fact, Relation)
    low, high = ordered(line.fact)
    room, base = excess(line)[1], gap(ground.need(Relation(">=", low, ZERO)))
    return ground.by_form(Relation(">=", high**2, low**2), room * (room + constant(2) * base))


def _weight(value: Ratio, ground: Ground, *, strictly: bool) -> Form:
    """Written as it is, with its sign shown in a step of its own."""
    if value.constant is not None:
        return constant(value.constant)
    term, form = ground.term(value), ground.sign(value)
    if strictly and form.signs <= SIGNS[">"]:
        return gap(ground.by_form(Relation(">", term, ZERO), form))
    if form.signs <= SIGNS[">="]:
        return gap(ground.by_form(Relation(">=", term, ZERO), form))
    return gap(ground.need(Relation(">=", term, ZERO), work=_SIGN_WORK))


def _square(vector: Term, ground: Ground, *, strictly: bool) -> Form:
    square = settle(squared_length(vector))
    if strictly and (line := ground.prove(Relation(">", square, ZERO), Tier.STANDARD, work=100)):
        return gap(line)
    return UNIT if vector == ONE else Form(SIGNS[">="], leaf=square)


def _opened(value: Ratio, ground: Ground) -> tuple[Ratio, Form]:
    """With inner products for the squares of lengths, and the zero by which the value exceeds that."""
    zero = NOTHING
    for generator in value.generators:
        atom = ground.atom(generator)
        if isinstance(atom, Apply) and atom.op == "norm" and is_size(atom) and value.degree(generator) > 1:
            line = ground.theorem("length", x=atom.args[0])
            square, inner = map(ground.speller.number, sides(line.fact))
            rest = value.rewritten(generator, 2, inner)
            zero, value = zero + plain((value - rest) / (square - inner)) * gap(line), rest
    return value, zero


def added_up(
    goal: Relation, lines: Sequence[tuple[Ratio, Line]], squares: Sequence[tuple[Ratio, Term]], ground: Ground
) -> Line | None:
    """The goal, if its sides differ by these multiples of inequalities and of squared lengths."""
    try:
        return _added_up(goal, lines, squares, ground)
    except GiveUp:
        if len(ground.speller.atoms) < GENERATORS:
            raise
    # The inner products found no room beside the atoms of the search.
    fresh = ground.afresh(ground.known)

    def moved(parts: Sequence[tuple[Ratio, T]]) -> list[tuple[Ratio, T]]:
        return [(fresh.speller.number(ground.term(weight)), part) for weight, part in parts]

    return _added_up(goal, moved(lines), moved(squares), fresh)


def _added_up(
    goal: Relation, lines: Sequence[tuple[Ratio, Line]], squares: Sequence[tuple[Ratio, Term]], ground: Ground
) -> Line | None:
    strictly = "=" not in goal.op
    parts = [(weight, *excess(line)) for weight, line in lines]
    parts += [
        (w, squared_length(vector), _square(vector, ground, strictly=strictly)) for w, vector in squares
    ]
    form = added(_weight(weight, ground, strictly=strictly) * part for weight, _, part in parts)
    left = ground.speller.number(settle(surplus(goal)))
    for weight, term, _ in parts:
        left = left - weight * ground.speller.number(settle(term))
    left, lengths = _opened(left, ground)
    rest, zero = ground.rewriter.number(left)
    if rest or not form.signs <= SIGNS[">" if strictly else ">="]:
        return None
    form = form + lengths + zero
    return ground.by_form(goal, form if ">" in goal.op else -form)
