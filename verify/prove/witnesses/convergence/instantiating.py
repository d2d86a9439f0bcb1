"""Facts that hold for all values, taken at the indices and points that a goal mentions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache

from verify.kernel.domain_steps import implied_by
from verify.kernel.premises import Line
from verify.kernel.quantifier_steps import quantifier, range_of, said_at
from verify.kernel.settled_terms import DEFINED, INFINITIES, settle
from verify.language.fact_terms import names_in, sides
from verify.language.shapes import dimensions, linear_form, shape, tidy
from verify.language.tree import (
    ONE,
    OUTCOME,
    ZERO,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Property,
    Term,
    Unknown,
    subterms,
)
from verify.language.unknowns import TERMS, drawn_by, surely
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.convergence.quantifying import index_range, instance, with_domain
from verify.prove.witnesses.entries.working_out import with_values
from verify.prove.witnesses.normalising import is_recurrence
from verify.prove.witnesses.proving import Ground

_LOOKED_UP = ("value", "entry", *TERMS)
_MAX_SPAN = 12  # indices between two that are mentioned
_MAX_INSTANCES = 40
_MAX_NESTING = 3
Place = tuple[str, Term, int]  # an operator, what it looks into, and which of its arguments is meant


def universals(ground: Ground) -> list[Line]:
    """What is known for all values of a name, other than the outcome."""
    wholes = ((line, quantifier(line.fact)) for line in ground.known)
    return [line for line, whole in wholes if whole and whole.bound != (OUTCOME.name,)]


def described_entries(ground: Ground) -> set[Term]:
    """The matrices whose entries those speak of."""
    general = [side for line in universals(ground) for side in sides(line.fact)]
    return {head for (op, head, _), _ in _arguments(*general) if op == "entry"}


@contextmanager
def marked(mark: object, ground: Ground) -> Iterator[None]:
    ground.quest.under_way.append(mark)
    try:
        yield
    finally:
        ground.quest.under_way.remove(mark)


def by_instances(fact: Fact, ground: Ground) -> Line | None:
    """With the instances that keep to the goal's own indices."""
    return _with_instances(fact, ground, reach=0)


def by_further_instances(fact: Fact, ground: Ground) -> Line | None:
    """Also with those that reach one index further."""
    return None if by_instances in ground.quest.under_way else _with_instances(fact, ground, reach=1)


def _with_instances(fact: Fact, ground: Ground, reach: int) -> Line | None:
    under_way = ground.quest.under_way
    if not universals(ground) or quantifier(fact) or getattr(fact, "name", "") == DEFINED:
        return None
    if under_way.count(by_instances) >= _MAX_NESTING or (by_instances, fact) in under_way:
        return None
    with marked(by_instances, ground), marked((by_instances, fact), ground):
        lines = instances_for(sides(fact), ground, reach)
        if not lines or (reach and len(lines) == len(instances_for(sides(fact), ground))):
            return None
        return ground.having(*lines).prove(fact, work=ground.quest.work / 2)


def by_recurrence(fact: Fact, ground: Ground) -> Line | None:
    """A property of a term of a sequence, such as `x(k + 1) in C`, is one of what that term equals."""
    if not isinstance(fact, Property) or fact.name == DEFINED or not universals(ground):
        return None
    parts = set(subterms(fact.term, under_binders=False))
    lines = [line for line in ground.known if is_recurrence(line.fact) and sides(line.fact)[0] in parts]
    if not lines or by_recurrence in ground.quest.under_way:
        return None
    with marked(by_recurrence, ground):
        return ground.equals(fact, ground.need(with_values(fact, lines)), *lines)


def instances_for(terms: Sequence[Term], ground: Ground, reach: int = 0) -> list[Line]:
    """Those that are not known yet, each after what its being defined implies. One about random terms comes twice:
    of the outcome at hand, and as a sure fact."""
    general = universals(ground)
    mentioned = _Mentions(terms, [line.fact for line in ground.known if not quantifier(line.fact)], reach)
    found: dict[Fact, Line] = {}
    for line in sorted(general, key=lambda line: getattr(line.fact, "name", "") != DEFINED):
        for special in _specialised(line, mentioned, ground):
            if len(found) < _MAX_INSTANCES:
                found |= {each.fact: each for each in _consequences(special, ground)}
    known = {line.fact for line in ground.known}
    return [line for fact, line in found.items() if fact not in known]


def _specialised(line: Line, mentioned: _Mentions, ground: Ground) -> Iterator[Line]:
    whole = quantifier(line.fact)
    if not whole:
        yield line
        return
    if getattr(line.fact, "name", "") == DEFINED and not _has_conditions(whole):
        return
    for value in mentioned.values_for(whole):
        if special := instance_at(line, value, ground):
            yield from _specialised(special, mentioned, ground)


def instance_at(line: Line, value: Term, ground: Ground) -> Line | None:
    """None unless the value is plainly in range."""
    whole = quantifier(line.fact)
    assert whole
    if all(ground.prove(fact, Tier.QUICK) for fact in range_of(whole, value)):
        with suppress(GiveUp):
            return ground.lookup(said_at(line.fact, whole, value)) or instance(line, value, ground)
    return None


def _consequences(line: Line, ground: Ground) -> Iterator[Line]:
    if getattr(line.fact, "name", "") == DEFINED:
        yield from (implied for implied in with_domain(line, ground) if _is_telling(implied.fact))
        return
    yield line
    yield from index_range(line, ground)
    if OUTCOME.name in names_in(line.fact) - names_in(*line.assumptions):
        yield ground.step("generalisation", surely(line.fact), by=lambda *_: line)


def _is_telling(condition: Fact) -> bool:
    """That an index is in range is known without it."""
    return getattr(condition, "name", "") != DEFINED and bool(_arguments(*sides(condition)))


def _has_conditions(whole: Binder) -> bool:
    inner = whole.body
    while isinstance(inner, Binder):
        inner = inner.body
    return any(map(_is_telling, implied_by(inner)))


def standing_conditions(ground: Ground) -> Iterator[Line]:
    """A given for all k that divides by L says that L != 0, if there is any such k."""
    for line in universals(ground):
        whole = quantifier(line.fact)
        if not whole or whole.op != "all" or getattr(line.fact, "name", "") != DEFINED:
            continue
        standing = [fact for fact in implied_by(whole.body) if whole.bound[0] not in names_in(fact)]
        start = next((end for end in whole.args if end not in INFINITIES), ZERO)
        if any(map(names_in, standing)) and (first := instance_at(line, start, ground)):
            yield from (implied for implied in with_domain(first, ground) if implied.fact in standing)


@lru_cache(maxsize=4096)
def _arguments(*terms: Term) -> tuple[tuple[Place, Term], ...]:
    """The indices of sequences and matrices, and the points of functions."""
    found: list[tuple[Place, Term]] = []
    for part in (drawn_by(part) or part for part in subterms(*terms)):
        if isinstance(part, Apply) and part.op in _LOOKED_UP:
            head, *rest = part.args
            found += [((part.op, head, place), arg) for place, arg in enumerate(rest) if arg != OUTCOME]
    return tuple(found)


def sequence_indices(*terms: Term) -> list[Term]:
    return list(dict.fromkeys(arg for (op, _, _), arg in _arguments(*terms) if op == "value"))


def stem_and_shift(index: Term) -> tuple[Term, int]:
    """K and 1, of K + 1."""
    shift = int(linear_form(index).get(ONE, 0))
    return tidy(index - shift), shift


def _is_of_vectors(sequence: Term) -> bool:
    return getattr(sequence, "size", ONE) != ONE


def _step_lengths(point: Term) -> list[Term]:
    """The t with which a point is x + t*d."""
    match point:
        case Apply("+" | "-" as op, (_, Apply("*", (length, direction)))) if shape(direction):
            return [length if op == "+" else -length]
    return []


class _Mentions:
    """Where a goal looks into sequences, matrices and functions."""

    def __init__(self, terms: Sequence[Term], known: Iterable[Fact], reach: int) -> None:
        self.terms, self.reach = terms, reach
        free = frozenset({OUTCOME.name}).union(*(term.names for term in terms))
        self.arguments = [(place, arg) for place, arg in _arguments(*terms) if arg.names <= free]
        self.shifts: dict[Term, set[int]] = defaultdict(set)
        for stem, shift in (stem_and_shift(arg) for (op, _, _), arg in self.arguments if op == "value"):
            self.shifts[stem] |= {shift, 0} if stem == ZERO else {shift}
        self.of_vectors = {
            stem_and_shift(arg)
            for (op, head, _), arg in self.arguments
            if op == "value" and _is_of_vectors(head)
        }
        for fact in known if reach else ():
            for stem, shift in map(stem_and_shift, sequence_indices(*sides(fact))):
                if stem in self.shifts:
                    self.shifts[stem].add(shift)

    def values_for(self, whole: Binder) -> list[Term]:
        name = whole.bound[0]
        patterns = [(place, arg) for place, arg in _arguments(whole.body) if name in arg.names]
        found = self._points(whole, patterns) if whole.op == "every" else self._indices(Name(name), patterns)
        return list(dict.fromkeys(map(settle, found)))

    def _indices(self, index: Name, patterns: Sequence[tuple[Place, Term]]) -> Iterator[Term]:
        split = ((place, *stem_and_shift(arg)) for place, arg in patterns)
        shifted = [(place, shift) for place, stem, shift in split if stem == index]
        if steps := [shift for (op, _, _), shift in shifted if op == "value"]:
            # All sequences share their indices, as a recurrence for one speaks of the others.
            for stem, shifts in self.shifts.items():
                if _is_of_vectors(patterns[0][0][1]) and stem != ZERO and not self.reach:
                    # A weight at an earlier index is no reason to take the iterates back there.
                    shifts = {shift for other, shift in self.of_vectors if other == stem} or shifts
                first, last = min(shifts) - min(steps), max(shifts) - max(steps)
                if self.reach:
                    first, last = min(first - 1, min(shifts) - max(steps)), last + 1
                yield from (tidy(stem + at) for at in range(max(first, last - _MAX_SPAN), last + 1))
        for (op, head, _), shift in shifted:
            if op != "value":
                yield from (tidy(arg - shift) for place, arg in self.arguments if place[:2] == (op, head))

    def _points(self, whole: Binder, patterns: Sequence[tuple[Place, Term]]) -> Iterator[Term]:
        size = whole.args or (ONE, ONE)
        heads = {head for (_, head, _), _ in patterns if isinstance(head, Unknown)}
        points = [arg for (_, head, _), arg in self.arguments if head in heads]
        if not whole.args:
            points += [length for point in points for length in _step_lengths(point)]
        if self.reach or not heads:
            free = frozenset().union(*(term.names for term in self.terms)) - {OUTCOME.name}
            parts = (part for part in subterms(*self.terms) if part.names <= free)
            sizes = frozenset().union(*(end.names for part in subterms(whole) for end in dimensions(part)))
            points += [p for p in parts if isinstance(p, Name | MatrixName) and p.name not in sizes]
        return (point for point in points if dimensions(point) == size)
