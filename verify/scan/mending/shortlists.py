"""Of all edits, the few that hold at the specimens and that no unread hypothesis explains as well."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice

from flint import fmpq

from verify.language.edits import change_text, constant_edits, factors_of, single_edits
from verify.language.fact_terms import sides, terms_of
from verify.language.orders import is_order_term
from verify.language.printer import show
from verify.language.shapes import shape
from verify.language.substitution import replace
from verify.language.tree import (
    FLIPPED,
    HOLDS,
    INFINITY,
    ZERO,
    Apply,
    Binder,
    Chain,
    Definition,
    Fact,
    Given,
    Name,
    Property,
    Statement,
    Term,
    apply,
    children,
    subterms,
)
from verify.numeric.evaluate import Evaluation
from verify.scan.mending.misprints import Change, Misprints, atoms, constants, summands
from verify.scan.mending.specimens import Specimens

_SHORTEST = 9  # nodes; a shorter step, such as AB = BA or x = -x, is a statement about its letters
_SHORTEST_COPY = 9  # of a side that is mended into the other side
_DRAWS = {True: 10, False: 48}  # for an equation, and for an inequality
_MOST_EDITS = 1500
_NEARLY = 20  # an edit is sharp if the step fails when one part in this many of it is taken back
_SLACKEST = 0.8


@dataclass(frozen=True)
class Candidate:
    edit: str
    statement: Statement
    givens: tuple[Given, ...]
    nearly: tuple[Statement, tuple[Given, ...]] | None = None  # what must be false if the edit is sharp
    is_tight: bool = True


class Shortlist:
    """For an equation, an inequality, or an order between matrices."""

    def __init__(self, specimens: Specimens, terms: tuple[Term, ...]) -> None:
        self.specimens, self.terms = specimens, terms
        self.statement, self.givens = specimens.problem.statement, specimens.problem.givens
        self.is_equation = getattr(self.statement, "ops", ()) == ("==",)
        self.fact = specimens.fact(self.statement)
        points = specimens.draw(_DRAWS[self.is_equation] if specimens.problem.variables else 1)
        self.margins = {at: x for at in points if (x := specimens.margin(self.fact, at)) is not None}
        self.failing = [at for at, margin in self.margins.items() if margin < 0]
        self.points = sorted(self.margins, key=lambda at: self.margins[at] >= 0)
        # An inequality that has room somewhere may be meant for those points only.
        self.has_room = any(margin > 0 for margin in self.margins.values())

    @property
    def is_suspect(self) -> bool:
        """Not if it is very short, or seems to lack only that its numbers are positive."""
        if not self.failing or not self.fact:
            return False
        is_short = sum(side.weight for side in sides(self.fact)) < _SHORTEST
        positive = [at for at in self.points if self.specimens.is_positive(at)]
        lacks_signs = len(positive) >= 3 and all(self.margins[at] >= 0 for at in positive)
        return not (lacks_signs or (is_short and any(term.names for term in self.terms)))

    def of_hypotheses(self, hypotheses: Sequence[Given]) -> Iterator[Candidate]:
        """A bound with another constant, which leaves out every failing point and few others."""
        found = []
        for given in (g for g in hypotheses if isinstance(g, Chain) and g in self.givens and self.has_room):
            for edited in constant_edits(given):
                if not isinstance(edited, Chain) or edited.terms == given.terms:
                    continue
                links = [self.specimens.fact(Chain((k.left, k.right), (k.op,))) for k in edited.links]
                kept = [a for a in self.points if all((self.specimens.margin(k, a) or 0) >= 0 for k in links)]
                if kept and all(self.margins[at] >= 0 for at in kept):
                    nearly = Chain(tuple(map(_between, edited.terms, given.terms)), given.ops)
                    mended, near = (
                        tuple(g if g != given else x for g in self.givens) for x in (edited, nearly)
                    )
                    edit = f"hypothesis: {show(given)} becomes {show(edited)}"
                    found.append(
                        (-len(kept), Candidate(edit, self.statement, mended, (self.statement, near)))
                    )
        return _ranked(found)

    def of_step(self) -> Iterator[Candidate]:
        """Those that are sharp at a specimen, the shortest first; then those that may be so elsewhere."""
        seen, sharp, unsure = {self.terms}, [], []
        for index, (kind, old, new, side) in islice(self._changes(), _MOST_EDITS):
            terms = (*self.terms[:index], side, *self.terms[index + 1 :])
            if terms in seen or self.specimens.work < 0:
                continue
            seen.add(terms)
            edited = self._stating(terms)
            if not (margins := self._margins(fact := self.specimens.fact(edited))) or not fact:
                continue
            if not self._is_evidence(kind, old, new, terms, fact, is_identity=not any(margins.values())):
                continue
            edit = f"{kind}: {change_text(old, new)}"
            slack = min(margins[at] / (margins[at] - self.margins[at]) for at in self.failing)
            if slack < 1 / _NEARLY:
                sharp.append((new.weight - old.weight, Candidate(edit, edited, self.givens)))
            elif slack < _SLACKEST:
                nearly = self._stating(tuple(map(_between, terms, self.terms))), self.givens
                unsure.append((slack, Candidate(edit, edited, self.givens, nearly)))
        return chain(_ranked(sharp), self._turned(), _ranked(unsure))

    def _stating(self, terms: tuple[Term, ...]) -> Statement:
        if isinstance(self.statement, Chain):
            return Chain(terms, self.statement.ops)
        return Property(terms[0], self.statement.name)

    def _changes(self) -> Iterator[tuple[int, Change]]:
        misprints, value = Misprints(self.specimens, self.terms), self.specimens.value
        # The later side is the one that was worked out, so it is the likelier to hold the slip.
        places = range(len(self.terms))[::-1]
        for index in places:
            residue = partial(self._residue, index)
            solved = constants(self.terms[index], residue, 1e-9, guess=not self.is_equation)
            yield from ((index, change) for change in chain(solved, misprints.of(self.terms[index])))
        if len(self.terms) == 2 and not self.has_room and len(self.failing) > 2:
            left, right = self.terms
            points = [(value(left - right, at), partial(value, at=at)) for at in self.failing[:5]]
            carried = [(sign, part) for part in summands(left) for sign in (False, True)]
            for is_negated, term in chain(misprints.terms(points), carried * (not self.is_equation)):
                whole = right - term if is_negated else right + term
                yield 1, ("term", right, whole, whole)

    def _residue(self, index: int, side: Term) -> float:
        fact = self.specimens.fact(self._stating((*self.terms[:index], side, *self.terms[index + 1 :])))
        return sum(self.specimens.residue(fact, self.failing[0]) or [float("nan")])

    def _margins(self, fact: Fact | None) -> dict[Evaluation, float]:
        """At every specimen, or at none if it fails at one. That one is tried first from then on."""
        margins = {}
        for place, at in enumerate(self.points):
            margin = self.specimens.margin(fact, at)
            if margin is None or margin < 0:
                self.points.insert(0, self.points.pop(place)) if margin else None
                return {}
            margins[at] = margin
        return margins

    def _turned(self) -> Iterator[Candidate]:
        """Another relation, if its sides meet at a point where they are not just 0."""
        if isinstance(self.statement, Property):
            term = self.statement.term
            is_order = isinstance(term, Apply) and term.op == "-"
            turned = apply("-", *children(term)[::-1]) if is_order else -term
            edits = [(f"direction: {change_text(term, turned)}", self._stating((turned,)))]
        else:
            [op], kind = self.statement.ops, "relation" if self.is_equation else "direction"
            others = ("<=", ">=") if self.is_equation else (FLIPPED[op],)
            edits = [(f"{kind}: {op} becomes {new}", Chain(self.terms, (new,))) for new in others]
        shared, parts = self._remainder(self.terms)
        if len(parts) < 2 and (shared or self.is_equation):
            return  # it only drops a term, which may well be 0
        for edit, edited in edits:
            for at, margin in self._margins(self.specimens.fact(edited)).items():
                if margin * _NEARLY < max((abs(self.specimens.value(part, at)) for part in parts), default=0):
                    yield Candidate(edit, edited, self.givens)
                    break

    def _remainder(self, terms: tuple[Term, ...]) -> tuple[bool, list[Term]]:
        """Whether the sides share a summand, and those that they do not share."""
        counts = Counter(part for term in terms for part in summands(term) if part != ZERO)
        return max(counts.values(), default=0) > 1, [part for part, count in counts.items() if count == 1]

    def _is_evidence(
        self, kind: str, old: Term, new: Term, terms: tuple[Term, ...], fact: Fact, *, is_identity: bool
    ) -> bool:
        if _cancellations(terms) > _cancellations(self.terms):
            return False
        if is_identity and self.has_room and kind != "sign":
            return False  # as t^2 <= t, or mu <= L
        first, *others = sides(fact)
        if first in others and (first.weight < _SHORTEST_COPY or kind == "term"):
            return False
        gone = {*atoms(*self.terms)} - {*atoms(*terms)}
        if kind == "letter":
            come = {*atoms(new)} - {*atoms(old)} or {*atoms(new)}
            return all(self._are_tied(atom, come) for atom in gone if isinstance(atom, Name))
        if kind == "term":
            return not self.has_room and self._cannot_vanish(old, new)
        return not any(isinstance(atom, Name) for atom in gone)

    def _are_tied(self, letter: Name, others: set[Term]) -> bool:
        """Whether a given speaks of both. If none does, an unread one may say that they are the same."""
        wanted = frozenset().union(*(other.names for other in others))
        for given in self.givens:
            if isinstance(given, Statement | Definition):
                names = {getattr(given, "name", "")}.union(*(term.names for term in terms_of(given)))
                if letter.name in names and (names & wanted or isinstance(given, Property)):
                    return True
        return False

    def _cannot_vanish(self, old: Term, new: Term) -> bool:
        """Of a lost or spare term. A cross term, a lone value or a vector is often 0 by a hypothesis."""
        longer, shorter = (old, new) if old.weight > new.weight else (new, old)
        term = next(iter(Counter(summands(longer)) - Counter(summands(shorter))), longer)
        checked = self.specimens.checked(term)
        if not checked or 2 * term.weight > sum(side.weight for side in self.terms):
            return False
        values = [self.specimens.value(term, at) for at in self.failing]
        if not shape(checked) and (min(values) > 0 or max(values) < 0):
            top = children(term)[0] if getattr(term, "op", "") == "/" else term
            if sum(bool(factor.names) for factor in factors_of(top)) + (top != term) > 1:
                return True
        is_mean = any(
            getattr(p, "op", "") in ("scalar", "trace", "E", "E given", "sum") for p in subterms(checked)
        )
        rest = [replace(side, {longer: shorter}) for side in self.terms]
        return not is_mean and all({*atoms(term)} <= {*atoms(side)} for side in rest)


def of_order(specimens: Specimens, whole: Binder) -> Iterator[Candidate]:
    """A main term after which the error keeps within the bound, or a bound with which it keeps pace."""
    assert isinstance(whole.body, Apply)
    op, (left, right), givens = whole.body.op, whole.body.args, specimens.problem.givens
    start = next(specimens.draw(6), None)
    orders = [part for part in subterms(right) if is_order_term(part)]
    target = next(iter(children(whole.args[0])), whole.args[0])
    if not (start and len(orders) == 1 and target in (INFINITY, ZERO)):
        return
    places = (fmpq(24), fmpq(384)) if target == INFINITY else (fmpq(1, 24), fmpq(1, 384))
    near, far = (specimens.at({**start.values, whole.bound[0]: place}) for place in places)

    def error(side: Term, at: Evaluation = far) -> float:
        return specimens.value(
            left - replace(side, {p: ZERO for p in subterms(side) if is_order_term(p)}), at
        )

    def growth(side: Term) -> float:
        [bound] = next(children(part) for part in subterms(side) if is_order_term(part))
        early, late = (abs(error(side, at) / (specimens.value(bound, at) or 1e-300)) for at in (near, far))
        return late / early if early else late

    changes = chain(Misprints(specimens, (left, right)).of(right), constants(right, error, 0.03, guess=True))
    for kind, old, new, side in changes if right != orders[0] else ():
        is_whole = orders[0] in subterms(side) and side != orders[0] and side.names == right.names
        if is_whole and orders[0] not in subterms(old) and growth(side) < 1.4:
            mended = Property(Binder(whole.op, whole.bound, Apply(op, (left, side)), whole.args), HOLDS)
            yield Candidate(f"{kind}: {change_text(old, new)}", mended, givens, is_tight=growth(side) > 0.7)
    for edit, edited in single_edits(specimens.problem.statement):
        if edit.startswith("order:") and isinstance(edited, Property):
            side = children(children(edited.term)[0])[1]
            if 0.7 < growth(side) < 1.4:
                yield Candidate(edit, edited, givens)


def _ranked(found: Sequence[tuple[float, Candidate]]) -> Iterator[Candidate]:
    return (candidate for _, candidate in sorted(found, key=lambda pair: pair[0]))


def _between(new: Term, old: Term) -> Term:
    return new if new == old else ((_NEARLY - 1) * new + old) / _NEARLY


def _cancellations(terms: Sequence[Term]) -> int:
    parts = (part for part in subterms(*terms) if isinstance(part, Apply) and part.op in ("-", "/"))
    return sum(part.args[0] == part.args[1] for part in parts)
