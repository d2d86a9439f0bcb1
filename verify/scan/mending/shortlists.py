"""Of all edits, the few that hold at the specimens and that no unread hypothesis explains as well."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from math import inf, nan

from verify.language.edits import change_text, constant_edits, factors_of, negated
from verify.language.fact_terms import sides, terms_of, with_terms
from verify.language.printer import show
from verify.language.shapes import shape
from verify.language.substitution import replace
from verify.language.term_parts import applications, is_a, op_of, summands
from verify.language.tree import (
    FLIPPED,
    ONE,
    ZERO,
    Binder,
    Chain,
    Definition,
    Given,
    Name,
    Property,
    Statement,
    Term,
    children,
    subterms,
)
from verify.numeric.evaluate import Evaluation
from verify.scan.argument.quantities import free_names, is_equation, length_of
from verify.scan.mending.misprints import Change, Misprints, atoms, constants, signed, transposed
from verify.scan.mending.specimens import Specimens, is_on_numbers

_SHORTEST = 9  # nodes; a shorter step, such as AB = BA or x = -x, is a statement about its letters
_SHORTEST_FIRM, _FEWEST_POINTS = 14, 8
_EQUATION_DRAWS, _INEQUALITY_DRAWS = 10, 56
_MOST_EDITS = 1500
_NEARLY = 20  # an edit is sharp if the step fails when one part in this many of it is taken back
_SLACKEST = 0.4  # at the specimens; a looser edit is not worth a search for a tighter point
_TURNED = 2  # the rank of another direction: behind that of any other constant
_MISCOPIED = ("sign", "constant", "factor of 2", "off by one", "letter")
_COUNTER = re.compile("(?<=_)[kt](?=_|$)")  # no hypothesis makes x_t and x_k equal

Terms = tuple[Term, ...]


@dataclass(frozen=True)
class Candidate:
    """`edit` reads `KIND: old becomes new`. A firm one is of a kind that no hypothesis is likely to explain."""

    edit: str
    statement: Statement
    givens: tuple[Given, ...]
    nearly: tuple[Statement, tuple[Given, ...]] | None = None  # what must be false if the edit is sharp
    is_tight: bool = True
    is_firm: bool = False


class Shortlist:
    """For an equation, an inequality, or an order between matrices.

    A step is informed if all that the text says of its letters is among the givens. Then fewer edits are refused.
    """

    def __init__(self, specimens: Specimens, formulas: Sequence[Term], *, is_informed: bool) -> None:
        self.formulas, self.is_informed = formulas, is_informed
        self.specimens, self.givens = specimens, specimens.problem.givens
        self.statement = specimens.problem.statement
        self.terms, fact = terms_of(self.statement), specimens.fact(self.statement)
        self.is_equation = is_equation(self.statement)
        self.is_short = sum(side.weight for side in sides(specimens.problem.links[0])) < _SHORTEST
        points = specimens.draw(_EQUATION_DRAWS if self.is_equation else _INEQUALITY_DRAWS)
        self.margins = {at: x for at in points if (x := specimens.margin(fact, at)) is not None}
        self.failing = [at for at, margin in self.margins.items() if margin < 0]
        self.holding = [at for at, margin in self.margins.items() if margin >= 0]
        # An inequality that has room somewhere may be meant for those points only.
        self.has_room = any(margin > 0 for margin in self.margins.values())

    def candidates(self, hypotheses: Sequence[Given], course: str) -> Iterator[Candidate]:
        """None if the step is very short, or seems to lack only that its numbers are positive."""
        either = signed(self.givens) if self.is_informed else frozenset()
        positive = [margin for at, margin in self.margins.items() if self.specimens.is_positive(at, either)]
        lacks_signs = len(positive) >= 3 and min(positive) >= 0
        is_condition = self.is_short and not self.is_informed and any(term.names for term in self.terms)
        if not self.failing or lacks_signs or is_condition:
            return
        yield from self._without_bars()
        last = [*self._never_equal(course)]  # before the work is spent
        yield from islice(_ranked(self._of_hypotheses(hypotheses)), 2)
        # What holds for some values of a few positive numbers only bounds them, as a step size is bounded.
        is_plain = is_on_numbers(self.specimens.problem)
        is_bound = self.has_room and is_plain and len(positive) == len(self.margins)
        if not is_bound or (self.is_informed and self._has_one_subject()):
            yield from _ranked(chain(self._of_sides(), self._turned()))
        yield from last

    def _without_bars(self) -> Iterator[Candidate]:
        """A bound was put inside an absolute value. Who knew the sign inside would not have written the bars."""
        if isinstance(self.statement, Chain) and not self.is_equation:
            index = int(">" in self.statement.ops[0])
            if is_a(lesser := self.terms[index], "abs"):
                edited = with_terms(self.statement, terms := self._with(index, children(lesser)[0]))
                margins = self._margins(edited, [*self.margins]).items()
                if any(self._slack(terms, at, margin, inf) < 1 / _NEARLY for at, margin in margins):
                    edit = f"absolute value: {change_text(lesser, terms[index])}"
                    yield Candidate(edit, edited, self.givens)

    def _never_equal(self, course: str) -> Iterator[Candidate]:
        """An estimate is written as an equation. No unread hypothesis can help one that is true nowhere."""
        if self.is_equation and not self.holding and course[:1] in ("<", ">"):
            edited = Chain(self.terms, (course[0],))
            if self._margins(edited, self.failing):
                yield Candidate(f"estimate: == becomes {course[0]}", edited, self.givens)

    def _has_one_subject(self) -> bool:
        """If each side has a letter of its own, the step may rest on an order between these two."""
        left, right = self.terms[0].names, self.terms[-1].names
        return not right - left or all(self._is_tied(name, right) for name in left - right)

    def _of_hypotheses(self, hypotheses: Sequence[Given]) -> Iterator[tuple[float, Candidate]]:
        """A bound with another constant, which leaves out every failing point and few others."""
        for given in (g for g in hypotheses if isinstance(g, Chain) and g in self.givens and self.has_room):
            for edited in (g for g in constant_edits(given) if isinstance(g, Chain) and g.ops == given.ops):
                edited = Chain(tuple(ZERO if term == -ZERO else term for term in edited.terms), edited.ops)
                links = [self.specimens.fact(Chain((k.left, k.right), (k.op,))) for k in edited.links]
                kept = [
                    a for a in self.margins if all((self.specimens.margin(k, a) or 0) >= 0 for k in links)
                ]
                if kept and {*kept}.isdisjoint(self.failing):
                    between = Chain(tuple(map(_between, edited.terms, given.terms)), given.ops)
                    mended, near = (
                        tuple(x if g == given else g for g in self.givens) for x in (edited, between)
                    )
                    edit = f"hypothesis: {show(given)} becomes {show(edited)}"
                    yield -len(kept), Candidate(edit, self.statement, mended, (self.statement, near))

    def _of_sides(self) -> Iterator[tuple[float, Candidate]]:
        """Those that are sharp at a specimen rank first, by their length; then the others, by their slack."""
        seen = {self.terms}
        for index, (kind, old, new, side) in islice(self._changes(), _MOST_EDITS):
            if (terms := self._with(index, side)) in seen or self.specimens.work < 0:
                continue
            seen.add(terms)
            if not (margins := self._margins(edited := with_terms(self.statement, terms), self.failing)):
                continue
            slack = min(self._slack(terms, at, margin, -self.margins[at]) for at, margin in margins.items())
            if not any(margins.values()) and len(_apart(terms)) < 2:
                slack = 0 if kind == "sign" or not self.has_room else inf
            is_tight = slack < 1 / _NEARLY
            # Nobody weakens a sharp bound by a sign, an inverse or a norm's power, so these are firm with room.
            is_spoiling = kind in ("sign", "inverse") or _is_power_of_norm(old, new)
            is_false = not self.has_room and (self.is_equation or len(self.margins) >= _FEWEST_POINTS)
            is_firm = (is_false or is_spoiling) and self._is_firm(kind, old, new, terms, index)
            may_be_blunt = self.is_informed and _is_renumbered(kind, old, new)
            may_be_blunt |= is_firm and is_false and kind == "sign"
            may_be_sharp = slack <= _SLACKEST or (is_firm and is_spoiling and len(_apart(terms)) > 1)
            if not (may_be_sharp or may_be_blunt) or not self._is_evidence(kind, old, new, terms):
                continue
            holding = self.holding
            if self.is_informed and is_a(new, "sqrt"):  # a root has no value where a letter is negative
                holding = [at for at in holding if self.specimens.is_positive(at, signed(self.givens))]
            others = self._margins(edited, holding)
            is_identity = not any((*margins.values(), *others.values()))
            if len(others) < len(holding) or (is_identity and self.has_room and kind != "sign"):
                continue  # false, or like t^2 <= t and mu <= L
            edit = f"{kind}: {change_text(old, new)}"
            is_of_one_term = is_a(old, "+", "-") and children(old)[1:] == children(new)[1:]
            if kind == "sign" and not self.is_equation and old in self.terms and not is_of_one_term:
                rank = _TURNED + 1.0  # a referee would turn the relation round, and not negate a side
            elif is_firm and kind == "sign" and not self.is_equation:
                # At few specimens, many another edit looks sharp.
                rank = abs(new.weight - old.weight) + 3 * (index == 0) + min(slack, 1) - 2000
            elif is_tight:
                rank = abs(new.weight - old.weight) + 3 * (index == 0) - 1000
            else:
                rank = min(margin / (margin - self.margins[at]) for at, margin in margins.items())
                rank += _TURNED * (index == 0 and self.is_informed)
            is_firm &= not (is_identity and self.has_room)
            if is_firm and kind == "sign" and self._cuts_both_ways(old, others):
                yield rank, Candidate(edit, edited, self.givens, is_firm=True)
            elif is_tight or may_be_blunt:
                yield rank, Candidate(edit, edited, self.givens, is_tight=is_tight, is_firm=is_firm)
            else:
                nearly = with_terms(self.statement, tuple(map(_between, terms, self.terms))), self.givens
                yield rank, Candidate(edit, edited, self.givens, nearly, is_firm=is_firm and is_spoiling)

    def _turned(self) -> Iterator[tuple[float, Candidate]]:
        """Another relation, if its sides meet at a point where they are not just 0."""
        problem = self.specimens.problem
        if isinstance(self.statement, Property):
            term = self.statement.term
            turned = children(term)[1] - children(term)[0] if is_a(term, "-") else -term
            edits = [(f"direction: {change_text(term, turned)}", with_terms(self.statement, (turned,)))]
        else:
            [op], kind = self.statement.ops, "relation" if self.is_equation else "direction"
            # An equation that names a real number may be meant for its best value.
            has_reals = not all(variable.shape or variable.integer for variable in problem.variables)
            is_tuned = has_reals and not problem.is_about_unknowns
            is_even = self.is_informed or self.terms[0].names == self.terms[1].names
            others = ("<=", ">=") * (is_even and not is_tuned) if self.is_equation else (FLIPPED[op],)
            edits = [(f"{kind}: {op} becomes {new}", Chain(self.terms, (new,))) for new in others]
        for edit, edited in edits:
            margins = self._margins(edited, [*self.margins]).items()
            is_tight = any(self._slack(self.terms, at, margin, inf) < 1 / _NEARLY for at, margin in margins)
            if is_tight or (margins and self.is_informed):
                rank = -inf if self.is_short else _TURNED * self.is_informed
                yield rank, Candidate(edit, edited, self.givens, is_tight=is_tight)

    def _changes(self) -> Iterator[tuple[int, Change]]:
        misprints = Misprints(self.specimens, self.terms)
        # The later side is the one that was worked out, so it is the likelier to hold the slip.
        for index in reversed(range(len(self.terms))):
            residue = None if self.has_room else partial(self._residue, index)
            solved = constants(self.terms[index], residue, 1e-9, guess=not self.is_equation)
            yield from ((index, change) for change in chain(solved, misprints.of(self.terms[index])))
        if len(self.terms) == 2:
            yield from ((1, change) for change in self._other_terms(misprints))

    def _other_terms(self, misprints: Misprints) -> Iterator[Change]:
        """The right side with a term that it has lost, or with another in place of one of its summands."""
        (left, right), points = self.terms, self.failing[:5]
        if not self.has_room and len(points) > 2:
            for term, is_negated in misprints.products(left - right, points):
                whole = right - term if is_negated else right + term
                yield "term", right, whole, whole
        if self.is_informed and not self.is_equation:
            said = (side for given in self.givens if isinstance(given, Chain) for side in given.terms)
            for term in dict.fromkeys(part for side in (*self.terms, *said) for part in summands(side)):
                yield from (("term", right, whole, whole) for whole in (right + term, right - term))
        is_arbitrary = not any(isinstance(given, Chain | Definition) for given in self.givens)
        if self.is_informed and self.is_equation and is_arbitrary and len(points) > 2:
            for part in summands(right):
                for sign in (part, -part):
                    for term, is_negated in misprints.products(left - right + sign, points):
                        new = negated(term) if is_negated == (sign is part) else term
                        yield "summand", part, new, replace(right, {part: new})

    def _with(self, index: int, side: Term) -> Terms:
        return (*self.terms[:index], side, *self.terms[index + 1 :])

    def _residue(self, index: int, side: Term) -> float:
        fact = self.specimens.fact(with_terms(self.statement, self._with(index, side)))
        return sum(self.specimens.residue(fact, self.failing[0]) or [nan])

    def _margins(self, statement: Statement, points: list[Evaluation]) -> dict[Evaluation, float]:
        """At all the points, or at none if it fails at one. That one is tried first from then on."""
        fact, margins = self.specimens.fact(statement), {}
        for place, at in enumerate(points):
            if (margin := self.specimens.margin(fact, at)) is None:
                return {}
            if margin < 0:
                points.insert(0, points.pop(place))
                return {}
            margins[at] = margin
        return margins

    def _slack(self, terms: Terms, at: Evaluation, margin: float, failure: float) -> float:
        """The margin beside the least summand, or the step's failure. To bound one term by 0 is never sharp."""
        if len(parts := _apart(terms)) < 2 or margin > (2 * failure if len(terms) > 1 else 0):
            return inf
        sizes = [size for part in parts if (size := abs(self.specimens.value(part, at))) > 0]
        return margin / (margin + min(failure, *sizes)) if sizes else inf

    def _is_firm(self, kind: str, old: Term, new: Term, terms: Terms, index: int) -> bool:
        """A hypothesis makes terms vanish, letters equal or a bound better. It seldom explains a sign or a number."""
        written, edited = (sum(term.weight for term in some) for some in (self.terms, terms))
        length = written if kind == "sign" and not self.is_equation else max(written, edited)
        if length < _SHORTEST_FIRM or terms[0] in terms[1:]:
            return False
        if any(isinstance(given, Definition) and not given.term.names for given in self.givens):
            return False  # a letter's value may be out of date
        if kind == "transpose":  # who takes a matrix for symmetric does not go on transposing it
            said = (term for given in self.givens for term in terms_of(given))
            seen = transposed(self.terms[index], *said, *self.formulas)
            return new.weight > old.weight and transposed(new) <= seen
        is_index = isinstance(old, Binder) or is_a(old, "call", "entry")
        return kind in ("sign", "inverse") or (_is_renumbered(kind, old, new) and not is_index)

    def _cuts_both_ways(self, old: Term, margins: dict[Evaluation, float]) -> bool:
        """Whether the edit of a term in vectors also tightens the bound somewhere: then it only cancels something."""
        is_tighter = any(margin < self.margins[at] for at, margin in margins.items())
        return is_tighter and any(map(shape, filter(None, map(self.specimens.checked, atoms(old)))))

    def _is_evidence(self, kind: str, old: Term, new: Term, terms: Terms) -> bool:
        if _cancellations(terms) > _cancellations(self.terms) or _carried(terms) < _carried(self.terms):
            return False
        if terms[0] in terms[1:] and (terms[0].weight < _SHORTEST or kind not in _MISCOPIED):
            return False
        if not self.is_equation and is_a(old, "norm", "abs") and new == -old:
            return False
        # With room, a whole side is not negated, and a sum not doubled: norm(a + b)^2 may lack a cross term.
        whole_kinds = ("sign", "factor", *("constant", "factor of 2") * (not self.is_informed))
        if self.has_room and old in self.terms and kind in whole_kinds:
            is_sum = any(is_a(side, "+", "-") for side in self.terms)
            if not is_a(old, "+", "-") if kind == "sign" else is_sum:
                return False
        if kind == "factor" and not all(term.names for term in self.terms):
            return False  # a value at some point, and a quotient is easily made 1
        before, after = (pair[0].names & pair[-1].names for pair in (self.terms, terms))
        if self.has_room and kind == "factor" and after > before:
            return False  # as the 1/n that independence gives a variance
        # A letter that the edit does away with may have a value that was not read.
        gone = {atom.name for atom in {*atoms(*self.terms)} - {*atoms(*terms)} if isinstance(atom, Name)}
        if kind == "letter":
            return all(self._is_tied(name, new.names - old.names or new.names) for name in gone)
        if kind != "term":
            return not gone and (kind != "bracket" or self.is_informed or not self.has_room)
        if self.is_informed and new.weight > old.weight:
            # With room, a term of either sign may be known as small.
            values = [self.specimens.value(children(new)[-1], at) for at in self.margins]
            return not self.has_room or min(values) * max(values) >= 0
        return not self.has_room and self._cannot_vanish(old, new)

    def _is_tied(self, letter: str, others: frozenset[str]) -> bool:
        """Whether a given speaks of both, or a class has it. If not, an unread one may say that they are equal."""
        if any(_COUNTER.sub("", letter) == _COUNTER.sub("", other) != other for other in others):
            return True
        for given in self.givens:
            names = free_names(given) | {getattr(given, "name", "")}
            if letter in names and (names & others or "holds" in names):
                return True
        return False

    def _cannot_vanish(self, old: Term, new: Term) -> bool:
        """Of a lost or spare term. A cross term, a lone value or a vector is often 0 by a hypothesis."""
        longer, shorter = (old, new) if old.weight > new.weight else (new, old)
        term = next(iter(Counter(summands(longer)) - Counter(summands(shorter))), longer)
        checked = self.specimens.checked(term)
        if not checked or 2 * term.weight > length_of(self.statement):
            return False
        values = [self.specimens.value(term, at) for at in self.failing]
        factors = [f for part in (children(term) if is_a(term, "/") else [term]) for f in factors_of(part)]
        if not shape(checked) and min(values) * max(values) > 0 and sum(bool(f.names) for f in factors) > 1:
            return True
        is_mean = any(op_of(part) in ("scalar", "trace", "E", "E given", "sum") for part in subterms(checked))
        rest = [replace(side, {longer: shorter}) for side in self.terms]
        return not is_mean and all({*atoms(term)} <= {*atoms(side)} for side in rest)


def _ranked(found: Iterator[tuple[float, Candidate]]) -> Iterator[Candidate]:
    return (candidate for _, candidate in sorted(found, key=lambda pair: pair[0]))


def _is_renumbered(kind: str, old: Term, new: Term) -> bool:
    return kind in ("constant", "factor of 2") or (kind == "off by one" and old.weight == new.weight)


def _is_power_of_norm(old: Term, new: Term) -> bool:
    """Of one that is written with a power before and after."""
    if not (is_a(old, "^") and is_a(new, "^")):
        return False
    (base, power), (other, mended) = children(old), children(new)
    is_norm = is_a(base, "norm", "frobenius") or children(base)[:1] == (Name("frobenius"),)
    return is_norm and base == other and not (power.names or mended.names)


def _between(new: Term, old: Term) -> Term:
    return new if new == old else ((_NEARLY - 1) * new + old) / _NEARLY


def _carried(terms: Terms) -> int:
    """How many summands stand unchanged on both sides."""
    return sum(part in summands(terms[0]) for term in terms[1:] for part in summands(term))


def _apart(terms: Terms) -> list[Term]:
    counts = Counter(part for term in terms for part in summands(term) if part != ZERO)
    return [part for part, count in counts.items() if count == 1]


def _cancellations(terms: Terms) -> int:
    """How many parts are like a - a, a/a or a^1."""
    parts = [(part, *part.args) for part in applications(terms, "-", "/", "^")]
    return sum(
        second in ([ONE] if is_a(part, "^") else [first, *summands(first) * is_a(part, "-")])
        for part, first, second in parts
    )
