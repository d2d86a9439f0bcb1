"""The values of sequences at all indices from some start on, where a guess about each recurrence is taken to hold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

from flint import fmpq

from verify.language.substitution import replace, substitute
from verify.language.term_parts import INFINITIES
from verify.language.tree import (
    FLIPPED,
    INFINITY,
    OUTCOME,
    Apply,
    Binder,
    Name,
    Term,
    apply,
    children,
    number,
)
from verify.language.unknowns import drawn_by
from verify.numeric.arithmetic import SIGNS, Unsure, Value
from verify.numeric.evaluate import Evaluation
from verify.numeric.members.defining_rules import INDEX, atoms_in, index_of, offset, offsets, owner, tidied
from verify.numeric.members.fresh_draws import are_apart
from verify.numeric.members.outcome_spaces import index_law, law_names
from verify.numeric.members.process_values import Process, World
from verify.numeric.members.signed_ratios import NONNEGATIVE, POSITIVE, Ratio
from verify.numeric.members.symbolic_values import NIL, WHOLE, Grid, Scope, Symbolic, each, entries

_DEEPEST = 6  # rules written out inside a conditional expectation


@dataclass(frozen=True)
class Geometric:
    """By outcome and entry: (d, c, q), for the value d + c*q^(k - first)."""

    first: int
    parts: list[list[tuple[fmpq, fmpq, fmpq]]]


@dataclass(frozen=True)
class Ranged:
    """The value times `sign` is at least `low`; or, without that, positive and at most `high`, if there is one."""

    sign: int
    low: fmpq | None = None
    high: fmpq | None = None


Guess = Geometric | Ranged | None
Counted = tuple[int, ...]  # places among the counters
_OUTER = (0,)


class Guesses:
    """For each recurrence, the first in its list is taken to hold from `first` on."""

    world: World
    first: int
    start: int  # from here on, the rules read no term before `first`
    guesses: dict[Process, list[Guess]]

    @property
    def stride(self) -> int:
        """2 where terms alternate: the even and the odd ones are then taken apart."""
        current = [guess for guess, *_ in self.guesses.values() if isinstance(guess, Geometric)]
        return 2 if any(q < 0 for guess in current for part in guess.parts for _, _, q in part) else 1


class Later(Symbolic):
    """Values at the indices start, start + stride, …, where the guesses are taken to hold."""

    def __init__(
        self, at: Evaluation, taken: Guesses, start: int, written_out: float, draws: Sequence[Value]
    ) -> None:
        super().__init__(at)
        self.draws = dict(zip(taken.world.drawn, draws, strict=False))  # for one term of each fresh index
        self.drawn_at: dict[Process, Ratio] = {}
        self.taken, self.world, self.start = taken, taken.world, start
        self.written_out = written_out  # from this offset on, a term is put by its rule
        self.steps = Ratio.of(taken.stride) * self.symbol("steps", NONNEGATIVE)
        self.index = Ratio.of(start) + self.steps
        self.counters = [self.steps]  # and one for each endless range inside
        self.terms: dict[object, Grid] = {}
        self.known_to_conditions: dict[object, list[Grid]] = {}
        self.projections: list[tuple[Term, Grid]] = []

    def applied(self, term: Apply, scope: Scope) -> Grid:
        if term.op != "value":
            return super().applied(term, scope)
        process = self.world.processes[owner(term).name]
        outcome = self.integer(term.args[-1], scope) if process.is_random else 0
        index = self.value(index_of(term), scope)[0][0]
        least, counted = self.split(index)
        if process.draws:
            if least < 0 or process not in self.draws or self.drawn_at.setdefault(process, index) != index:
                raise Unsure("only one term of a fresh index is taken at all its values")
            return [[Ratio.of(self.draws[process])]]
        key = (process, shift := least - self.start, outcome, counted)
        if key not in self.terms:
            if process.tail is None or self.start + shift < self.taken.first:
                raise Unsure("a term lies before those that the rules give")
            guess = self.taken.guesses[process][0] if process.is_recurrent else None
            by_rule = counted == _OUTER and shift >= self.written_out and not isinstance(guess, Geometric)
            self.terms[key] = (
                self.guessed(*key) if process.is_recurrent and not by_rule else self.by_rule(*key)
            )
        return self.terms[key]

    def split(self, index: Ratio) -> tuple[int, Counted]:
        """The integer and the counters of which it is the sum."""
        places = range(len(self.counters))
        for counted in (chosen for size in places for chosen in combinations(places, size + 1)):
            if (rest := index - self._total(counted)).constant is not None:
                return self.whole(rest), counted
        raise Unsure("an index is not a fixed distance from a counter")

    def _total(self, counted: Counted) -> Ratio:
        return sum((self.counters[place] for place in counted), NIL)

    def by_rule(self, process: Process, shift: int, outcome: int, counted: Counted = _OUTER) -> Grid:
        assert process.tail is not None
        index = Ratio.of(self.start + shift) + self._total(counted)
        scope = {INDEX.name: [[index]], OUTCOME.name: [[Ratio.of(outcome)]]}
        return self.value(process.tail, scope)

    def guessed(self, process: Process, shift: int, outcome: int, counted: Counted = _OUTER) -> Grid:
        key = (process, shift, outcome, counted)
        match self.taken.guesses[process][0]:
            case Geometric(first, parts):
                count = self.start + shift - first
                return [
                    [Ratio.of(d) + Ratio.of(c * q**count) * self._decay(q, counted)]
                    for d, c, q in parts[outcome]
                ]
            case Ranged(sign, None, None):
                return [[Ratio.of(sign) * self.symbol(key, POSITIVE)]]
            case Ranged(sign, None, high) if high is not None:
                return [[Ratio.of(sign * high) / (WHOLE + self.symbol(key, NONNEGATIVE))]]
            case Ranged(sign, low) if low is not None:
                return [[Ratio.of(sign) * (Ratio.of(low) + self.symbol(key, NONNEGATIVE))]]
        return self.unknown(key, self.at.dimension(process.unknown.size))

    def _decay(self, ratio: fmpq, counted: Counted) -> Ratio:
        """The ratio to the power of the sum of these counters."""
        ratio **= self.taken.stride
        if ratio <= 0:
            raise Unsure("a power changes its sign")
        if ratio == 1:
            return WHOLE
        if (root := fmpq(ratio.p.isqrt(), ratio.q.isqrt())) ** 2 == ratio and self.taken.stride == 1:
            return self._decay(root, counted) * self._decay(root, counted)
        growth = WHOLE
        for place in counted:
            growth *= WHOLE + self.symbol(("power", max(ratio, 1 / ratio), place), NONNEGATIVE)
        return growth if ratio > 1 else WHOLE / growth

    def power(self, base: Ratio, exponent: Ratio) -> Ratio:
        try:
            first, counted = self.split(exponent)
        except Unsure:
            first, counted = 0, _OUTER
        if (ratio := base.constant) is None or not 0 < first < 1000:
            return super().power(base, exponent)
        return Ratio.of(ratio**first) * self._decay(ratio, counted) if ratio else NIL

    def of_member(self, term: Apply, args: list[Grid]) -> Grid:
        found = super().of_member(term, args)
        if term.op == "proj":
            self.projections.append((term.args[0], found))
        return found

    def across(self, term: Term, scope: Scope) -> list[Grid]:
        return [self.value(term, inner) for inner in self._outcomes(scope)]

    def _outcomes(self, scope: Scope) -> list[Scope]:
        return [{**scope, OUTCOME.name: [[Ratio.of(outcome)]]} for outcome in self.world.space.outcomes]

    def bound(self, term: Binder, scope: Scope) -> Grid:
        is_running = term.op == "sum" and self.value(term.args[1], scope)[0][0].constant is None
        if self.world.drawn and OUTCOME.name in term.all_names and (is_running or term.op == "E given"):
            raise Unsure("this depends on more than one draw of a fresh index")
        if term.op == "E" and self.world.drawn:  # the views together show only that it is defined
            found, *_ = self.across(term.body, scope)
            return self.unknown((term, str(scope)), len(found), len(found[0]))
        if term.op == "E":
            chances = [*map(Ratio.of, self.world.space.chances)]
            return each(lambda *xs: sum(map(Ratio.__mul__, xs, chances), NIL), *self.across(term.body, scope))
        if term.op == "E given":
            body, *conditions = children(term.body)
            key = (term, str({name: grid for name, grid in scope.items() if name != OUTCOME.name}))
            if key not in self.known_to_conditions:
                values, *_ = [self.across(part, scope) for part in (body, *conditions)]
                if not (_are_equal(values) or self._is_determined(body, conditions, scope)):
                    raise Unsure("a conditional expectation has no formula here")
                self.known_to_conditions[key] = values
            return self.known_to_conditions[key][self.integer(term.args[0], scope)]
        return self._running_sum(term, scope) if is_running else super().bound(term, scope)

    def _is_determined(self, body: Term, conditions: list[Term], scope: Scope) -> bool:
        """Whether the rules make the body a function of the conditions. Indices are compared by their offsets."""
        names = {name for c in conditions for atom in atoms_in(c) for name in index_of(atom).names}
        if len(names) != 1:
            return False
        [name] = names
        if name not in scope or scope[name] != [[self.index]]:
            return False

        hidden = {tidied(condition, name): Name("a condition") for condition in conditions}
        for _ in range(_DEEPEST):
            body = replace(tidied(body, name), hidden)
            if OUTCOME.name not in body.names:
                return True
            rules: dict[Term, Term] = {}
            for atom in atoms_in(body):
                process, shift = self.world.processes[owner(atom).name], offset(index_of(atom), name)
                if process.is_random and process.tail is not None and shift is not None and shift >= 0:
                    rules[atom] = substitute(process.tail, {INDEX.name: index_of(atom)})
            body = replace(body, rules)
        return False

    def _running_sum(self, term: Binder, scope: Scope) -> Grid:
        """A sum up to the index is its value at the start, and the terms that come after that."""
        [name], (low, high) = term.bound, term.args
        top = self.value(high, scope)[0][0]
        last = self.whole(top - self.steps)
        inner = (term.body.names - {name}) & scope.keys()
        is_plain = self.taken.stride == 1 and all(scope[n][0][0].constant is not None for n in inner)
        if not is_plain or self.integer(low, scope) > last:
            raise Unsure("a sum has no formula here")
        begun = self.value(Binder("sum", term.bound, term.body, (low, number(last))), scope)
        added = self.value(term.body, {**scope, name: [[top]]})
        key = (term, str([top, *(scope[n] for n in sorted(inner))]))
        if all(x == NIL for x in entries(added)):
            return begun
        if len(entries(added)) == 1 and self.signs(added[0][0]) <= NONNEGATIVE:
            return [[begun[0][0] + self.symbol(key, NONNEGATIVE)]]
        return self.unknown(key, len(added), len(added[0]))

    def holds(self, fact: Term, scope: Scope) -> bool:
        match fact:
            case Apply(op, (left, right)) if op in FLIPPED:
                pairs = zip(entries(self.value(left, scope)), entries(self.value(right, scope)), strict=True)
                return all(self.compared(x, y) <= SIGNS[op] for x, y in pairs)
            case Apply("defined", terms):
                return all(self.value(term, scope) for term in terms)
            case Apply("subgradient", (slope, function, place)):
                return self.value(slope, scope) == self.value(apply("grad", function, place), scope)
            case Apply("in", (place, region)):
                found = self.value(place, scope)
                is_projected = (region, found) in self.projections
                return is_projected or found == self.value(apply("proj", region, place), scope)
            case Apply("uniform" | "weighted") if (drawn := drawn_by(fact)) and law_names(fact).isdisjoint(
                scope
            ):
                law = self.world.processes[owner(drawn).name].law
                values = [grid[0][0].constant for grid in self.across(drawn, scope)]
                return index_law(self.at, fact) == (law or self.world.space.law(values))
            case Binder("independent", _, body) if self.world.drawn:
                for part in children(body):  # each by itself may read any one draw
                    self.drawn_at, self.terms = {}, {}
                    self.across(part, scope)
                return are_apart(self, self.world, children(body), scope)
            case Binder("independent", _, body):
                return sum(not _are_equal(self.across(part, scope)) for part in children(body)) < 2
            case Binder("all", _, body, ends) if not {*INFINITIES} & {*ends}:
                return all(self.holds(body, inner) for inner in self.scopes(fact, scope))
            case Binder("all", (name,), body, (low, _)) if low != -INFINITY and _counts(name, body):
                return all(self.holds(body, {**scope, name: [[j]]}) for j in self._onwards(fact, scope))
            case Binder("all" | "every", (name,), body, sizes) if name != OUTCOME.name:
                # All real values cover the integers too.
                lengths = [self.integer(size, scope) for size in sizes * (fact.op == "every")]
                return self.holds(body, {**scope, name: self.unknown((name, len(scope)), *lengths or [1])})
        return False

    def _onwards(self, fact: Binder, scope: Scope) -> list[Ratio]:
        """The integers of an endless range: the first few by themselves, and the others by a new counter."""
        low, early = self.value(fact.args[0], scope)[0][0], range(0)
        if low.constant is None:
            self.split(low)
        else:
            early = range(self.whole(low), self.taken.start - min(0, offsets(fact.bound[0], fact)[0]))
        if len(self.counters) > _DEEPEST:
            raise Unsure("too many ranges are endless")
        stride = self.taken.stride
        self.counters.append(Ratio.of(stride) * self.symbol(("steps", len(self.counters)), NONNEGATIVE))
        later = [low + Ratio.of(len(early) + rest) + self.counters[-1] for rest in range(stride)]
        return [*map(Ratio.of, early), *later]

    def holds_surely(self, fact: Term, scope: Scope) -> bool:
        scopes = self._outcomes(scope) if OUTCOME.name in fact.names else [scope]
        return all(self.holds(fact, inner) for inner in scopes)


def _counts(name: str, fact: Term) -> bool:
    return any(name in index_of(atom).names for atom in atoms_in(fact))


def _are_equal(grids: list[Grid]) -> bool:
    return all(grid == grids[0] for grid in grids)
