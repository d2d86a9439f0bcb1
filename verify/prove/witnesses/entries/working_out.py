"""A number worked out from the inside: entries by their formulas, decided cases, and closed sums."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace as with_fields

from verify.kernel.entry_steps import Entries, places_in
from verify.kernel.premises import Line
from verify.kernel.settled_terms import settle, settle_fact
from verify.language.definedness import in_range, is_infinite
from verify.language.fact_terms import map_sides, sides
from verify.language.printer import show
from verify.language.shapes import dimensions, shape
from verify.language.substitution import replace
from verify.language.term_parts import is_binder
from verify.language.tree import (
    NEGATED,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Number,
    Property,
    Relation,
    Term,
    Unknown,
    map_children,
    number,
    subterms,
)
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.entries.index_regions import Region
from verify.prove.witnesses.entries.small_matrices import is_staged, literal
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import constant, gap

Worked = tuple[Term, list[Line]]  # the new term, and the equations that turn the old one into it
FoldStep = Callable[[Binder, "Worker"], Line | Relation | None]  # an equation, or a split that it needs

MEASURES = ("entry", "scalar", "trace", "frobenius", "det")


class Worker:
    """What cannot be worked out without a split into cases stays as it is, and is listed in `waiting`."""

    def __init__(self, ground: Ground, fold_step: FoldStep, region: Region | None = None) -> None:
        self.ground, self.fold_step, self.region = ground, fold_step, region or Region(ground)
        self.waiting: dict[Term, Relation] = {}
        self.found: dict[Term, Worked] = {}
        self.ranges: dict[tuple[Term, ...], Worker] = {}
        self.entries = Entries(ground.quest.setting.meter)

    def inside(self, index: Name, low: Term, high: Term, fold_step: FoldStep) -> Worker:
        if (index, low, high) not in self.ranges:
            ground = self.ground.assume(*in_range(index, low, high))
            self.ranges[index, low, high] = Worker(ground, fold_step)
        return self.ranges[index, low, high]

    def worked(self, term: Term) -> Worked:
        if isinstance(term, Name | Number | MatrixName | Unknown):
            return term, []
        if term not in self.found:
            self.found[term] = term, []
            self.found[term] = self._worked(term)
        return self.found[term]

    def worked_fact(self, fact: Fact) -> tuple[Fact, list[Line]]:
        lines = [line for side in sides(fact) for line in self.worked(side)[1]]
        return settle_fact(map_sides(fact, lambda side: self.worked(side)[0])), lines

    def splits(self, *terms: Term) -> Iterator[tuple[Term, Relation]]:
        """The parts that are waiting, inner ones first, each with its split."""
        parts = subterms(*terms, under_binders=False)
        return ((part, self.waiting[part]) for part in parts if part in self.waiting)

    def _worked(self, term: Term) -> Worked:
        node, lines = (term, []) if _is_read_whole(term) else self._with_worked_arguments(term)
        step = None
        with suppress(GiveUp):
            step = self._step(node)
        if isinstance(step, Relation):
            self.waiting[node] = step
        if not isinstance(step, Line):
            self.found.setdefault(node, (node, []))
            return node, lines
        self.ground.spend(0.1)
        value, later = self.worked(sides(step.fact)[1])
        return value, [self.ground.equals(Relation("==", term, value), step, *lines, *later)]

    def _with_worked_arguments(self, term: Term) -> Worked:
        assert isinstance(term, Apply | Binder)
        worked = [self.worked(arg) for arg in term.args]
        args, lines = tuple(arg for arg, _ in worked), [line for _, found in worked for line in found]
        if not lines:
            return term, []
        return settle(with_fields(term, args=args)), lines

    def _step(self, node: Term) -> Line | Relation | None:
        ground = self.ground
        match node:
            case Apply(op, _) if op in MEASURES and (known := self._known_formulas(node)):
                return ground.equals(Relation("==", node, swapped(node, known)), *known)
            case Binder("sum" | "prod") if not is_infinite(node):
                return self.fold_step(node, self)
            case Apply("delta", (Apply("abs", (x,)), a)) if self.region.holds(">", a, ZERO):
                return ground.theorem("delta-abs", x=x, a=a)
            case Apply("^", (Apply("norm", (vector,)), _)) if is_squared_length(node):
                return ground.theorem("length", x=vector)
            case Apply("^", (Apply("frobenius", (matrix,)), _)) if is_squared_length(node):
                return ground.theorem("frobenius-norm", A=matrix)
            case Apply(op, (matrix, *rest)) if op in MEASURES and is_staged(matrix):
                line = literal(matrix, ground)
                return ground.equals(Relation("==", node, Apply(op, (sides(line.fact)[1], *rest))), line)
            case Apply("frobenius", (matrix,)):
                return ground.theorem("frobenius-root", A=matrix)
            case Apply("norm", (vector,)) if dimensions(vector)[1] == ONE:
                return ground.theorem("length-root", x=vector)
            case Apply(op, (matrix, *_)) if op in MEASURES and (op != "det" or places_in(matrix)):
                if (formula := settle(self.entries.unfolded(node))) != node:
                    return ground.step("entry", Relation("==", node, formula))
                if node.op == "entry" and isinstance(node.args[0], MatrixName):
                    return self._by_pattern(*node.args)
        return self.region.value_of(node)

    def _known_formulas(self, node: Term) -> list[Line]:
        """The known equations that give a matrix in it by a formula for its entries."""
        parts = set(subterms(node, under_binders=False))
        return [
            line
            for line in self.ground.known
            if isinstance(fact := line.fact, Relation) and fact.op == "==" and fact.left in parts
            if is_binder(fact.right, "matrix") and not is_binder(fact.left, "matrix")
        ]

    def _by_pattern(self, matrix: Term, i: Term, j: Term) -> Line | Relation | None:
        """An entry of a matrix that is known to be diagonal, triangular, symmetric or skew-symmetric."""
        ground, region, values = self.ground, self.region, {"A": matrix, "i": i, "j": j}
        if not region.is_linear(i, j):
            return None
        for pattern, op, name in _PATTERNS:
            if ground.lookup(Property(matrix, pattern)):
                if region.holds(op, i, j):
                    return ground.theorem(name, **values)
                if not region.holds(NEGATED[op], i, j):
                    return Relation("==" if op == "!=" else op, i, j)
        if show(i) > show(j) and any(ground.lookup(Property(matrix, name)) for name in _SYMMETRIC):
            ground.need(Property(matrix, "symmetric"), Tier.STANDARD)
            return ground.theorem("symmetric-entry", **values)
        if show(i) >= show(j) and ground.lookup(Property(matrix, "skew-symmetric")):
            return self._of_skew(matrix, i, j)
        return None

    def _of_skew(self, matrix: Term, i: Term, j: Term) -> Line:
        ground, skew = self.ground, self.ground.theorem("skew-symmetric", A=matrix)
        mirrored = [Apply("entry", (side, j, i)) for side in sides(skew.fact)]
        values = [settle(self.entries.unfolded(entry)) for entry in mirrored]
        steps = (ground.step("entry", Relation("==", *pair)) for pair in zip(mirrored, values, strict=True))
        line = ground.equals(Relation("==", *values), ground.equals(Relation("==", *mirrored), skew), *steps)
        return ground.by_form(Relation("==", values[0], ZERO), gap(line), constant(2)) if i == j else line


_PATTERNS = (
    ("diagonal", "!=", "diagonal-entry"),
    ("lower triangular", "<", "lower-entry"),
    ("upper triangular", ">", "upper-entry"),
)
_SYMMETRIC = ("symmetric", "positive definite", "positive semidefinite")


def is_squared_length(term: Term) -> bool:
    match term:
        case Apply("^", (Apply("norm" | "frobenius" as op, (matrix,)), power)) if power == number(2):
            return op == "frobenius" or dimensions(matrix)[1] == ONE
    return False


def _is_read_whole(term: Term) -> bool:
    """Its arguments are not numbers that could be worked out one by one."""
    assert isinstance(term, Apply | Binder)
    if is_infinite(term) or is_squared_length(term) or term.op in ("matrix", "I", "ones", "zeros"):
        return True
    return not shape(term) and any(map(shape, term.args))


def with_values(fact: Fact, lines: Sequence[Line]) -> Fact:
    return settle_fact(map_sides(fact, lambda side: swapped(side, lines)))


def by_values(fact: Fact, equations: Sequence[Line], ground: Ground) -> Line:
    """The fact is one of these equations, or is proved with their right sides for their left."""
    if any(line.fact == fact for line in equations):
        return ground.equals(fact, *equations)
    values = {sides(line.fact)[0]: sides(line.fact)[1] for line in equations}
    return ground.equals(fact, ground.need(map_sides(fact, lambda side: replace(side, values))), *equations)


def swapped(term: Term, lines: Sequence[Line]) -> Term:
    """With the right side of each equation for its left side, outside the bodies of binders."""
    values = {sides(line.fact)[0]: sides(line.fact)[1] for line in lines}

    def swap(part: Term) -> Term:
        if part in values or isinstance(part, Binder):
            return values.get(part, part)
        return map_children(part, swap)

    return swap(term)
