"""The inequalities of each function's class, and of each convex set, at the points that a goal speaks of."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import combinations

from verify.kernel.premises import Line
from verify.kernel.quantifier_steps import quantifier, said_at
from verify.kernel.settled_terms import settle
from verify.language.fact_terms import sides_of
from verify.language.shapes import dimensions, shape
from verify.language.term_parts import is_a, op_of
from verify.language.tree import (
    HOLDS,
    ONE,
    OUTCOME,
    ZERO,
    Apply,
    Fact,
    Property,
    Relation,
    Term,
    apply,
    subterms,
)
from verify.language.unknowns import FACTS, TERMS
from verify.prove import ratios
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.convergence.quantifying import instance
from verify.prove.witnesses.proving import Ground

_MAX_POINTS = 8  # of one function; those of the goal come first
STAGES = 3  # tangents and bounds; then interpolation and gradient steps; then a gradient at every point


@dataclass(frozen=True)
class Candidate:
    """An inequality, which is proved only if it is given a weight."""

    fact: Fact
    line: Callable[[], Line]


def cited(ground: Ground, name: str, link: int = 0, /, **values: Term) -> Candidate:
    return Candidate(ground.conclusion(name, link, **values), partial(ground.theorem, name, link, **values))


def stated(ground: Ground, op: str) -> list[tuple[Term, ...]]:
    """The arguments of each known fact of this kind, such as (f, L) for `smooth`."""
    terms = (line.fact.term for line in ground.known if getattr(line.fact, "name", "") == HOLDS)  # type: ignore[union-attr]
    return [term.args for term in terms if is_a(term, op)]


def parameters(ground: Ground, op: str, function: Term) -> list[Term]:
    return [args[1] for args in stated(ground, op) if args[0] == function]


def by_class(fact: Fact, ground: Ground) -> Line | None:
    """One class lies in another; a gradient or a proximal step gives a subgradient; a point lies in a set."""
    if not (isinstance(fact, Property) and fact.name == HOLDS and op_of(fact.term) in FACTS):
        return None
    match fact.term:
        case Apply("convex", (f,)) if moduli := parameters(ground, "strongly convex", f):
            return ground.theorem("strongly-convex-is-convex", f=f, mu=moduli[0])
        case Apply("differentiable", (f,)) if moduli := parameters(ground, "smooth", f):
            return ground.theorem("smooth-is-differentiable", f=f, L=moduli[0])
        case Apply("subgradient", (slope, f, Apply("prox", (h, t, x)))) if f == h:
            if equal := ground.same(slope, (x - apply("prox", f, t, x)) / t):
                return ground.equals(fact, ground.theorem("prox-subgradient", f=f, t=t, x=x), equal)
        case Apply("in", (Apply("proj", (region, x)), other)) if region == other:
            return ground.theorem("projection-inside", C=region, x=x)
        case Apply("minimizes", (x, f)):
            return _by_flat_slope(fact, x, f, ground)
        case Apply("in", (point, region)):
            return _on_segment(fact, point, region, ground)
    match fact.term:
        case Apply("subgradient", (slope, f, x)) if equal := ground.same(slope, apply("grad", f, x)):
            return ground.equals(fact, ground.theorem("gradient-is-subgradient", f=f, x=x), equal)
    return None


def _by_flat_slope(fact: Fact, point: Term, f: Term, ground: Ground) -> Line | None:
    relations = (line.fact for line in ground.known if isinstance(line.fact, Relation))
    slopes = Scene([point, *sides_of(relations)], ground).slopes(f)
    for x, g in [*slopes, (point, apply("grad", f, point))]:
        with suppress(GiveUp):
            if equal := ground.same(x, point):
                return ground.equals(fact, ground.theorem("zero-subgradient", f=f, x=x, g=g), equal)
    return None


def _on_segment(fact: Fact, point: Term, region: Term, ground: Ground) -> Line | None:
    members = Scene([point], ground).members(region)
    for x, y in combinations(members, 2):
        if share := _share(point, x, y, ground):
            equal = ground.need(Relation("==", point, (1 - share) * x + share * y))
            return ground.equals(fact, ground.theorem("convex-segment", C=region, x=x, y=y, s=share), equal)
    return None


def _share(point: Term, start: Term, end: Term, ground: Ground) -> Term | None:
    """How far along the segment the point lies, if it is on it."""
    part, whole = (ground.matrix(other - start)[0].words for other in (point, end))
    if not whole or part.keys() != whole.keys():
        return None
    shares = {part[word] / whole[word] for word in whole}
    if len(shares) > 1 or ground.sign(next(iter(shares)).bottom).signs & {0}:
        return None
    share = ground.term(shares.pop())
    is_inside = all(
        ground.prove(Relation(op, share, end), Tier.QUICK) for op, end in ((">=", ZERO), ("<=", ONE))
    )
    return share if is_inside else None


class Scene:
    """Where each function and each set occurs, in some terms and in the known facts about them."""

    def __init__(self, terms: Sequence[Term], ground: Ground) -> None:
        self.ground, self._cited = ground, partial(cited, ground)
        self.minimisers, self.subgradients = stated(ground, "minimizes"), stated(ground, "subgradient")
        inside = [
            arg for args in (*self.minimisers, *self.subgradients, *stated(ground, "in")) for arg in args
        ]
        parts = (part for term in (*terms, *inside) for part in subterms(term, under_binders=False))
        self.uses = list(dict.fromkeys(part for part in parts if is_a(part, *TERMS)))
        functions = [use.args[0] for use in self.uses if use.op != "proj"]
        self.functions = list(dict.fromkeys([*functions, *(args[1] for args in self.minimisers)]))
        self.functions += {args[1]: None for args in self.subgradients if args[1] not in self.functions}

    @property
    def vectors(self) -> list[Term]:
        placed = [args[0] for args in (*self.minimisers, *self.subgradients, *stated(self.ground, "in"))]
        return [*(use.args[-1] for use in self.uses), *placed, *(args[2] for args in self.subgradients)]

    @property
    def moduli(self) -> list[Term]:
        classes = ("smooth", "strongly convex", "lipschitz")
        steps = [use.args[1] for use in self.uses if use.op == "prox"]
        return [*steps, *(args[1] for op in classes for args in stated(self.ground, op))]

    def _holds(self, op: str, f: Term) -> bool:
        return bool(self.ground.prove(Property(apply(op, f), HOLDS), Tier.QUICK))

    def _at(self, op: str, subject: Term) -> list[Apply]:
        return [use for use in self.uses if use.op == op and use.args[0] == subject]

    def _distinct(self, points: Iterable[Term]) -> list[Term]:
        found: dict[object, Term] = {}
        for point in points:
            found.setdefault(frozenset(self.ground.matrix(point)[0].words.items()), point)
        return list(found.values())[:_MAX_POINTS]

    def members(self, region: Term) -> list[Term]:
        given = [x for x, other in stated(self.ground, "in") if other == region]
        return self._distinct([*self._at("proj", region), *given])

    def _least(self, f: Term) -> list[Term]:
        return [x for x, other in self.minimisers if other == f]

    def slopes(self, f: Term) -> list[tuple[Term, Term]]:
        """Points, each with a subgradient there."""
        steps = [(use, settle((use.args[2] - use) / use.args[1])) for use in self._at("prox", f)]
        return [*steps, *((x, g) for g, other, x in self.subgradients if other == f)]

    def _points(self, f: Term) -> list[Term]:
        written = [use.args[1] for use in (*self._at("call", f), *self._at("grad", f))]
        return self._distinct([*self._least(f), *written, *(x for x, _ in self.slopes(f))])

    def equations(self) -> Iterator[Line]:
        """What is known of gradients."""
        ground = self.ground
        for f in filter(partial(self._holds, "differentiable"), self.functions):
            yield from (ground.theorem("stationary-point", f=f, x=x) for x in self._least(f))
            for x, g in self.slopes(f):
                with suppress(GiveUp):
                    yield ground.theorem("only-subgradient", f=f, x=x, g=g)
            for smooth in parameters(ground, "smooth", f):
                points = self._points(f)
                for modulus in parameters(ground, "strongly convex", f):
                    if ground.same(modulus, smooth):
                        pinched = partial(ground.theorem, "pinched-gradient", f=f, L=smooth, mu=modulus)
                        yield from (pinched(x=points[0], y=y) for y in points[1:])
                    else:
                        yield ground.theorem("curvature-order", f=f, L=smooth, mu=modulus)
                if not ground.number(smooth)[0]:
                    flat = partial(ground.theorem, "constant-gradient", f=f, L=smooth)
                    yield from (flat(x=points[0], y=y) for y in points[1:])

    def candidates(self, stage: int) -> Iterator[Candidate]:
        everywhere = [point for f in self.functions for point in self._points(f)]
        for use in self.uses:
            if use.op == "proj":
                region, x = use.args
                members = (y for y in self.members(region) if y != use)
                yield from (self._cited("projection-angle", C=region, x=x, y=y) for y in members)
        visited = []
        for f in self.functions:
            points = self._points(f)
            sloped = self._distinct([*self._least(f), *(use.args[1] for use in self._at("grad", f))])
            if stage == STAGES - 1:
                alike = (x for x in everywhere if dimensions(x)[0] == getattr(f, "size", None))
                sloped = points = self._distinct([*points, *alike])
            if not self._holds("differentiable", f):
                sloped = []
            steps = list(self._steps(f, sloped)) if stage else []
            visited += [*points, *(y for _, _, y in steps)]
            yield from self._of_minimum(f, [*points, *(y for _, _, y in steps)])
            yield from (self._cited("descent-lemma", 1, f=f, L=smooth, x=x, y=y) for smooth, x, y in steps)
            yield from self._of_convexity(f, points, sloped)
            yield from self._of_smoothness(f, points, sloped, stage)
            yield from self._of_slope_bound(f, points, sloped)
        yield from self._of_given_laws(self._distinct([*visited, *self.vectors]))

    def _steps(self, f: Term, sloped: list[Term]) -> Iterator[tuple[Term, Term, Term]]:
        """A bound from below on f says most at x - grad(f, x)/L."""
        for smooth in parameters(self.ground, "smooth", f):
            if self.ground.prove(Relation(">", smooth, ZERO), Tier.QUICK):
                moving = (x for x in sloped if x not in self._least(f))
                yield from ((smooth, x, settle(x - apply("grad", f, x) / smooth)) for x in moving)

    def _of_minimum(self, f: Term, points: list[Term]) -> Iterator[Candidate]:
        for x, y in _pairs(self._least(f), points):
            yield self._cited("least-value", f=f, x=x, y=y)
            for modulus in parameters(self.ground, "strongly convex", f):
                yield self._cited("quadratic-growth", f=f, x=x, y=y, mu=modulus)

    def _of_convexity(self, f: Term, points: list[Term], sloped: list[Term]) -> Iterator[Candidate]:
        if not self._holds("convex", f):
            return
        names = ("convex-tangent", "subgradient-plane", "convex-chord")
        strong = ("strongly-convex-tangent", "strong-subgradient", "strongly-convex-chord")
        moduli = parameters(self.ground, "strongly convex", f)
        for (tangent, plane, chord), extra in [(names, {}), *((strong, {"mu": mu}) for mu in moduli)]:
            yield from (self._cited(tangent, f=f, x=x, y=y, **extra) for x, y in _pairs(sloped, points))
            for x, g in self.slopes(f):
                yield from (self._cited(plane, f=f, x=x, y=y, g=g, **extra) for y in points if y != x)
            for x, y, share in self._chords(points):
                yield self._cited(chord, f=f, x=x, y=y, s=share, **extra)

    def _chords(self, points: list[Term]) -> Iterator[tuple[Term, Term, Term]]:
        """For a point that is a mean of three or more, the chords that build it up one end at a time."""
        for point in points:
            others = [other for other in points if other != point]
            for x, y in combinations(others, 2):
                if share := _share(point, x, y, self.ground):
                    yield x, y, share
            words = self.ground.matrix(point)[0].words
            ends = [(x, [*self.ground.matrix(x)[0].words]) for x in others if shape(x)]
            parts = [(x, words[own[0]]) for x, own in ends if len(own) == 1 and own[0] in words]
            if len(parts) == len(words) > 2:
                mean, total = parts[0]
                for y, weight in parts[1:]:
                    total = total + weight
                    if not all(self.ground.sign(value).signs == {1} for value in (weight, total)):
                        break
                    share = self.ground.term(weight / total)
                    yield mean, y, share
                    mean = settle(self.ground.term(ratios.ONE - weight / total) * mean + share * y)

    def _of_smoothness(
        self, f: Term, points: list[Term], sloped: list[Term], stage: int
    ) -> Iterator[Candidate]:
        is_convex = self._holds("convex", f)
        for smooth in parameters(self.ground, "smooth", f):
            of_class = partial(self._cited, f=f, L=smooth)
            for x, y in _pairs(sloped, points):
                yield from (
                    of_class("descent-lemma", link, x=x, y=y) for link in ((1,) if is_convex else (0, 1))
                )
            yield from (of_class("lipschitz-gradient", x=x, y=y) for x, y in combinations(sloped, 2))
            for x, y in _pairs(sloped, sloped) if stage else ():
                yield of_class(
                    "smooth-convex-interpolation" if is_convex else "smooth-interpolation", x=x, y=y
                )
                for modulus in parameters(self.ground, "strongly convex", f):
                    yield of_class("smooth-strongly-convex-interpolation", x=x, y=y, mu=modulus)

    def _of_slope_bound(self, f: Term, points: list[Term], sloped: list[Term]) -> Iterator[Candidate]:
        for bound in parameters(self.ground, "lipschitz", f):
            of_class = partial(self._cited, f=f, G=bound)
            yield from (of_class("bounded-gradient", x=x) for x in sloped)
            yield from (of_class("bounded-subgradient", x=x, g=g) for x, g in self.slopes(f))
            for x, y in combinations(points, 2):
                yield from (of_class("lipschitz-values", link, x=x, y=y) for link in (0, 1))

    def _of_given_laws(self, points: list[Term]) -> Iterator[Candidate]:
        """A given `for all y` is one more class."""
        for line in self.ground.known[:]:
            if getattr(line.fact, "name", "") == HOLDS:
                yield from self._instances(
                    Candidate(line.fact, partial(_itself, line)), points, is_given=True
                )

    def _instances(
        self, law: Candidate, points: list[Term], *, is_given: bool = False
    ) -> Iterator[Candidate]:
        whole = quantifier(law.fact)
        if not whole and not is_given:
            yield law
        elif whole and whole.op == "every" and whole.bound != (OUTCOME.name,):
            for point in points:
                if dimensions(point) == (whole.args or (ONE, ONE)):
                    at = Candidate(said_at(law.fact, whole, point), partial(self._instance, law, point))
                    yield from self._instances(at, points)

    def _instance(self, law: Candidate, point: Term) -> Line:
        return instance(law.line(), point, self.ground)


def _itself(line: Line) -> Line:
    return line


def _pairs(starts: Sequence[Term], ends: Sequence[Term]) -> list[tuple[Term, Term]]:
    return [(x, y) for x in starts for y in ends if x != y]
