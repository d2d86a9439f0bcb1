"""One relation from another: its excess is a multiple of the other's, plus a rest that is proved by itself."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.fact_terms import low_and_high, names_in, sides
from verify.language.shapes import dimensions, shape
from verify.language.tree import ONE, ZERO, Apply, Fact, Relation, Term, apply, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.convergence.instantiating import instances_for, marked, universals
from verify.prove.witnesses.entries.comparing_sums import folds_of
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, UNIT, Form, gap, plain

_WORK_BY_TERMS = 300


def excess(fact: Relation) -> Term:
    """What the relation says is at most 0."""
    low, high = low_and_high(fact)
    return low - high


def coefficient(ratio: Ratio, generator: int) -> Ratio | None:
    """Of the generator's highest power, if it stands in the numerator alone."""
    if generator not in ratio.top.generators or generator in ratio.bottom.generators:
        return None
    return ratio.coefficients(generator)[-1] / ratio.bottom


def cancelling(goal: Ratio, premise: Ratio, generators: Iterable[int]) -> Iterator[Ratio]:
    """For each generator, the multiple of the premise that takes it out of the goal."""
    for generator in generators:
        new, old = coefficient(goal, generator), coefficient(premise, generator)
        if new and old and goal.degree(generator) == premise.degree(generator):
            yield new / old


@dataclass(frozen=True)
class Carry:
    """All that is needed to reach `goal`, but for the premise."""

    goal: Relation
    factor: Form
    rest: Form
    ground: Ground

    def given(self, premise: Line) -> Line:
        form = self.factor * _turned(gap(premise), premise) + self.rest
        return self.ground.by_form(self.goal, -form if ">" in self.goal.op else form)


def _turned(form: Form, line: Line) -> Form:
    return -form if ">" in getattr(line.fact, "op", "") else form


def carried(goal: Relation, premise: Relation, multiple: Term, ground: Ground, work: float) -> Carry:
    """Raises GiveUp unless the multiple and the rest have the signs that they need."""
    needs_strict = goal.op in ("<", ">")
    is_strict = needs_strict and premise.op in ("<", ">")
    if goal.op == "==" or premise.op == "==":
        factor = plain(multiple)
    elif ground.speller.number(multiple) == Ratio.of(1):
        factor = UNIT
    else:
        factor = gap(ground.need(Relation(">" if is_strict else ">=", multiple, ZERO), Tier.STANDARD))
    left_over = ground.speller.matrix(excess(goal) - multiple * excess(premise))
    op = "==" if goal.op == "==" else "<" if needs_strict and not is_strict else "<="
    if not left_over.words and op != "<":
        return Carry(goal, factor, NOTHING, ground)
    rest = ground.term(left_over)
    wanted = Relation(op, rest, apply("zeros", *dimensions(rest)) if shape(rest) else ZERO)
    informed = ground.having(*instances_for([rest, *_moving_terms(goal, premise)], ground))
    (low, high), (same, bound) = low_and_high(goal), low_and_high(premise)
    if getattr(low, "op", "") == "norm":  # on a side of its own, a length can be squared or split
        wanted = Relation(op, low, ground.term(ground.speller.number(low - rest)))
    if not (line := informed.prove(wanted, work=work)) and low == same and factor is UNIT:
        line = informed.prove(Relation(op, bound, high), work=work)  # logarithms are taken of whole sides
    if not line:
        raise GiveUp
    return Carry(goal, factor, gap(line), ground)


def _moving_terms(*facts: Fact) -> Iterator[Term]:
    """The terms of sequences, other than the initial ones and those that a sum runs through."""
    for part in subterms(*(side for fact in facts for side in sides(fact))):
        if isinstance(part, Apply) and part.op == "value" and part.args[1].names & names_in(*facts):
            yield part


def by_known_sum(fact: Fact, ground: Ground) -> Line | None:
    """A sum is compared term by term with one over the same range, of which something is known."""
    if not compares_numbers(fact) or fact.op == "!=" or by_known_sum in ground.quest.under_way:
        return None
    if not (universals(ground) and (ranges := {whole.args for whole in folds_of(*sides(fact))})):
        return None
    for line in ground.known:
        known = line.fact
        if not compares_numbers(known) or known.op == "!=" or (fact.op == "==" and known.op != "=="):
            continue
        if any(whole.args in ranges for whole in folds_of(*sides(known))):
            for multiple in (ONE, -ONE)[: 1 + (known.op == "==")]:
                with suppress(GiveUp), marked(by_known_sum, ground):
                    return carried(fact, known, multiple, ground, _WORK_BY_TERMS).given(line)
    return None
