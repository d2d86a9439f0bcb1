"""Linear conditions on integers, decided cheaply, so that a witness is sought only where one exists."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from verify.kernel.premises import Line
from verify.language.fact_terms import names_in, sides
from verify.language.shapes import tidy
from verify.language.tree import NEGATED, ZERO, Apply, Name, Property, Relation, Term
from verify.prove.effort import GiveUp, Tier
from verify.prove.integer_rows import impossible, is_combination, rows_of
from verify.prove.witnesses.proving import Ground

Case = tuple[Relation, str]  # where it holds, this theorem gives a value


class Region:
    """The integer points at which the known linear facts hold."""

    def __init__(self, ground: Ground) -> None:
        self.ground = ground
        stated = (line.fact for line in ground.known if isinstance(line.fact, Property))
        whole = (fact.term for fact in stated if fact.name == "integer")
        self.integers = frozenset(term.name for term in whole if isinstance(term, Name))
        self.facts = [
            (line.fact, line)
            for line in ground.known
            if isinstance(line.fact, Relation) and self.is_linear(*sides(line.fact))
        ]
        self.rows = [row for fact, _ in self.facts for row in rows_of(fact)]
        self.nonzero = {tidy(fact.left - fact.right) for fact, _ in self.facts if fact.op == "!="}

    def is_linear(self, *terms: Term) -> bool:
        return all(term.names <= self.integers and is_combination(term) for term in terms)

    def holds(self, op: str, left: Term, right: Term) -> bool:
        if not self.is_linear(left, right):
            return bool(self.ground.prove(Relation(op, left, right), Tier.QUICK))
        if op == "==":
            return self.holds(">=", left, right) and self.holds("<=", left, right)
        if op == "!=":
            is_stated = not self.nonzero.isdisjoint((tidy(left - right), tidy(right - left)))
            return is_stated or self.holds("<", left, right) or self.holds(">", left, right)
        self.ground.spend(0.03)
        return impossible([*rows_of(Relation(NEGATED[op], left, right)), *self.rows])

    def is_empty(self) -> bool:
        return impossible(self.rows)

    def value_of(self, piece: Term) -> Line | Relation | None:
        """For what is defined by cases on integers: its value here, or else the split that would tell."""
        values, cases = _cases_of(piece)
        if not cases or not self.is_linear(*sides(cases[0][0])):
            return None
        for condition, name in cases:
            if self.holds(condition.op, condition.left, condition.right):
                return self.ground.theorem(name, **values)
        return cases[0][0]

    def strict_facts(self) -> Iterator[Line]:
        """a < b, from a != b and a <= b."""
        for fact, line in self.facts:
            for op in ("<", ">") if fact.op == "!=" else ():
                if self.holds(f"{op}=", *sides(fact)) and not self.holds(op, *sides(fact)):
                    weak = self.ground.need(Relation(f"{op}=", *sides(fact)), Tier.QUICK)
                    yield self.ground.step("evident", Relation(op, *sides(fact)), line, weak)

    def forced_equation(self) -> Line | None:
        """One that the inequalities force, and that the normal forms do not know yet."""
        for fact, _ in reversed(self.facts):
            if fact.op not in ("==", "!=") and names_in(fact):
                left, right = fact.left, tidy(fact.right + {"<": -1, ">": 1}.get(fact.op, 0))
                if self.holds("==", left, right) and self.ground.number(left - right)[0]:
                    return self.ground.prove(Relation("==", left, right), Tier.QUICK)
        return None


def narrowed(ground: Ground) -> Region:
    """Teach a new case what its conditions force."""
    region = Region(ground)
    with suppress(GiveUp):
        while line := next(region.strict_facts(), None):
            ground.learn(line)
            region = Region(ground)
    return region


def pinned(ground: Ground) -> Ground:
    """The same place, where each integer that has only one possible value is known to have it."""
    for _ in Region(ground).integers:
        if not (line := Region(ground).forced_equation()):
            break
        ground = ground.having(line)
    return ground


def _cases_of(piece: Term) -> tuple[dict[str, Term], list[Case]]:
    """With the terms at which their theorems are taken."""
    match piece:
        case Apply("abs", (x,)):
            return {"x": x}, [(Relation(">=", x, ZERO), "abs-above"), (Relation("<=", x, ZERO), "abs-below")]
        case Apply("min" | "max" as name, (x, y)):
            op = "<=" if name == "min" else ">="
            cases = [(Relation(op, x, y), f"{name}-first"), (Relation(op, y, x), f"{name}-second")]
            return {"x": x, "y": y}, cases
        case Apply("delta", (x, y)):
            cases = [(Relation("==", x, y), "delta-equal"), (Relation("!=", x, y), "delta-unequal")]
            return {"x": x, "y": y}, cases
        case Apply("entry", (Apply("tril", (matrix,)), i, j)):
            cases = [(Relation("<=", j, i), "tril-below"), (Relation("<", i, j), "tril-above")]
            return {"A": matrix, "i": i, "j": j}, cases
    return {}, []
