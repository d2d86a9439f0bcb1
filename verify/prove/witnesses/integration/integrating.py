"""The value of an integral, and that it is defined: by an antiderivative, piece by piece if need be."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice

from verify.kernel.approaches import at_infinity
from verify.kernel.calculus_steps import between
from verify.kernel.derivatives import continuity_conditions
from verify.kernel.premises import Line, body_at
from verify.kernel.settled_terms import INFINITIES, defined, put, settle
from verify.language.fact_terms import sides
from verify.language.shapes import shape, zero_like
from verify.language.substitution import replace as replaced
from verify.language.substitution import substitute
from verify.language.term_parts import applications, binders, is_a
from verify.language.tree import INFINITY, ZERO, Apply, Binder, Fact, Relation, Term, apply, subterms
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.integration.classical_integrals import classical_part
from verify.prove.witnesses.integration.primitives import curve_in, holds, plain, primitive, seems
from verify.prove.witnesses.proving import Finder, Ground
from verify.prove.witnesses.tending.growth_scale import Undecided
from verify.prove.witnesses.tending.limit_goals import limit_of

_WORK_AT_AN_END = 150
_LEVELS = range(-4, 9)  # at which a floor is cut


def integrals_in(*terms: Term) -> list[Binder]:
    return binders(terms, "integral", under_binders=False)


def is_ordered(low: Term, high: Term, ground: Ground, op: str = "<=") -> bool:
    if low == INFINITY or high == -INFINITY:
        return False
    return all(holds(ground, op, *sides(fact)) for fact in between(low, high, op))


@dataclass
class Span:
    """An integral at a place in a proof, with a name for the points inside it."""

    whole: Binder
    ground: Ground

    def __post_init__(self) -> None:
        self.low, self.high = self.whole.args
        self.x = self.ground.fresh(self.whole.bound[0], self.whole)
        self.body = body_at(self.whole, self.x)
        self.rises = is_ordered(self.low, self.high, self.ground)
        inside = between(self.low, self.x) + between(self.x, self.high) if self.rises else []
        self.inner = self.ground.assume(*inside)
        self.pieces = list(self._steady_parts()) if self.rises else []
        self.inner.learn(*self.pieces)

    def over(self, body: Term) -> Binder:
        return Binder("integral", (self.x.name,), settle(body), self.whole.args)

    def at(self, term: Term, point: Term) -> Term:
        return settle(substitute(term, {self.x.name: point}))

    def primitive(self, body: Term) -> Term:
        """Integrals inside the body are worked out first."""
        inner = [part for part in integrals_in(body) if self.x.name in part.names]
        values: dict[Term, Term] = {part: sides(evaluated(part, self.inner).fact)[1] for part in inner}
        return primitive(replaced(body, values), self.x, self.inner, self.ground)

    def compared(self, op: str, function: Term, rest: Term, by: Finder | None = None) -> Line:
        """`whole op rise + rest`, where `function` has that rise. An equation leaves the whole defined."""
        ground, limits, lines, values = self.ground, {}, [], []
        for key, end, inwards in (("low", self.low, self.x), ("high", self.high, -self.x)):
            if self.x.name in function.names and not self._reaches(function, end):
                way = -inwards if end in INFINITIES else end + 1 / inwards
                limit = settle(at_infinity(self.at(function, way), self.x.name))
                limits[key], found = limit_of(limit, ground)
                lines += found
            values.append(limits.get(key) or self.at(function, end))
        if limits and not is_ordered(self.low, self.high, ground, "<"):
            raise Undecided(Relation("<", self.low, self.high))
        rise = values[1] if values[0] == ZERO else values[1] - values[0]
        value = rise if rest == zero_like(rest) else rest if function == zero_like(rest) else rise + rest
        witness = {"names": [self.x.name], "function": function, "limits": limits, "rest": rest}
        by = by or self._part
        line = ground.step("antiderivative", Relation(op, self.whole, value), *lines, by=by, **witness)
        if op == "==":
            parts, exists = iter(line.discharges), defined(self.whole)
            again = ground.step("antiderivative", exists, *line.uses, by=lambda *_: next(parts), **witness)
            ground.record(again)
        return line

    def _part(self, goal: Fact, inner: Ground) -> Line | None:
        """Where the order of the ends is open, nothing may be assumed of x."""
        if not self.rises:
            return self.ground.prove(goal)
        if isinstance(goal, Relation) and (lines := [*self.pieces, *self._like_roots(goal)]):
            inner = inner.having(*lines)
        return inner.prove(goal)

    def _like_roots(self, goal: Relation) -> Iterator[Line]:
        """The slope of asin(x/r) has a root that is a multiple of the body's."""
        roots = (applications([side], "sqrt") for side in sides(goal))
        own, new = ([root for root in found if self.x.name in root.names] for found in roots)
        for root, other in ((root, other) for root in new if root not in own for other in own):
            with suppress(GiveUp):
                ratio = self.inner.simplified(root.args[0] / other.args[0])[0]
                if self.x.name not in ratio.names:
                    yield self.inner.theorem("sqrt-unique", x=root.args[0], y=apply("sqrt", ratio) * other)

    def _steady_parts(self) -> Iterator[Line]:
        """The signs under abs, and the values of floors, that do not change inside."""
        for part in subterms(self.body, under_binders=False):
            if not (isinstance(part, Apply) and self.x.name in part.names):
                continue
            with suppress(GiveUp):
                if part.op == "abs":
                    signs = (Relation(op, part.args[0], ZERO) for op in (">=", "<="))
                    likely = (sign for sign in signs if seems(sign, self.inner))
                    found = (self.inner.prove(sign, work=_WORK_AT_AN_END) for sign in likely)
                    yield from islice(filter(None, found), 1)
                elif part.op == "floor" and self.low not in INFINITIES:
                    first = self.ground.simplified(self.at(part, self.low))[0]
                    yield self.inner.theorem("floor-unique", x=part.args[0], n=first)

    def _reaches(self, function: Term, end: Term) -> bool:
        if end in INFINITIES:
            return False
        facts = (defined(function), *continuity_conditions(function, self.x.name))
        there = (put(fact, {self.x.name: end}) for fact in facts)
        return all(self.ground.prove(fact, Tier.STANDARD, work=_WORK_AT_AN_END) for fact in there)

    def corners(self, term: Term, kinds: tuple[str, ...]) -> Iterator[Term]:
        """Points where a part of one of these kinds may break."""
        curve = curve_in(self.x)
        for part in subterms(term, under_binders=False):
            if is_a(part, *kinds) and self.x.name in part.names:
                with suppress(GiveUp):
                    if self.x.name in (critical := _critical(part)).names and not shape(critical):
                        for level in _LEVELS if part.op == "floor" else (0,):
                            yield from curve.zeros(critical - level if level else critical)

    def cut(self) -> Term | None:
        """A point inside at which the body changes its formula, or has no value."""
        body = plain(self.body, self.x, self.inner)
        for point in self.corners(body, ("abs", "min", "max", "/", "log", "floor")):
            if not (is_ordered(point, self.low, self.ground) or is_ordered(self.high, point, self.ground)):
                for fact in between(self.low, point) + between(point, self.high):
                    if not holds(self.ground, "<=", *sides(fact)):
                        raise Undecided(fact)
                return point
        return None


def _critical(part: Apply) -> Term:
    if part.op in ("min", "max"):
        return part.args[0] - part.args[1]
    return apply("cos", *part.args) if part.op == "tan" else part.args[-1]


def evaluated(whole: Binder, ground: Ground) -> Line:
    """Its equation with a value that is free of it. That it is defined is then on record."""
    attempt = (whole, *(line.fact for line in ground.known))
    if found := ground.quest.values.get(attempt):
        ground.record(found[1])
        return found[0]
    if attempt in ground.quest.dead_ends:
        raise GiveUp
    try:
        line = _evaluated(Span(whole, ground))
    except GiveUp:
        ground.quest.dead_ends.update([attempt] * (ground.quest.tier == Tier.DEEP))
        raise
    ground.quest.values[attempt] = line, ground.need(defined(whole))
    return line


def _evaluated(span: Span) -> Line:
    whole, ground = span.whole, span.ground
    if not span.rises:
        if is_ordered(span.high, span.low, ground):
            return in_pieces(whole, None, ground)
        with suppress(GiveUp):
            return _at_once(span)
        if span.low in INFINITIES or span.high in INFINITIES:
            raise GiveUp
        raise Undecided(Relation("<=", span.low, span.high))
    if (point := span.cut()) is not None:
        return in_pieces(whole, point, ground)
    return _at_once(span)


def _at_once(span: Span) -> Line:
    whole, ground = span.whole, span.ground
    if found := classical_part(plain(span.body, span.x, span.inner), span.x, whole.args, ground):
        function, rest, theorems = found
        if rest == whole:
            return theorems[0]
        line = span.compared("==", function, rest)
        return with_values(line, theorems, ground)
    function = span.primitive(span.body)
    for point in span.corners(function, ("tan",)) if span.rises else ():
        if is_ordered(span.low, point, ground, "<") and is_ordered(point, span.high, ground, "<"):
            return in_pieces(whole, point, ground)
    return span.compared("==", function, zero_like(whole))


def pieces(whole: Binder, at: Term | None) -> Term:
    low, high = whole.args
    if at is None:
        return -replace(whole, args=(high, low))
    return replace(whole, args=(low, at)) + replace(whole, args=(at, high))


def subdivided(fact: Fact, at: Term | None, ground: Ground) -> Line:
    return ground.step("subdivision", fact) if at is None else ground.step("subdivision", fact, at=at)


def in_pieces(whole: Binder, at: Term | None, ground: Ground) -> Line:
    value = settle(pieces(whole, at))
    equations = [evaluated(piece, ground) for piece in integrals_in(value) if piece.body == whole.body]
    ground.record(subdivided(defined(whole), at, ground))
    return with_values(subdivided(Relation("==", whole, value), at, ground), equations, ground)


def with_values(line: Line, equations: list[Line], ground: Ground) -> Line:
    """The relation, with the integrals on its right replaced."""
    assert isinstance(fact := line.fact, Relation)
    values = {sides(equation.fact)[0]: sides(equation.fact)[1] for equation in equations}
    return ground.equals(Relation(fact.op, fact.left, replaced(fact.right, values)), line, *equations)
