"""That a fact holds at every index from some start on, by induction over the rules of the sequences.

Each recurrence gets a guess: a constant plus a geometric term, else a range, else nothing. The guesses are read
off the first terms, so they hold there, and are weakened until together they pass from one index to the next.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, product
from math import inf

from flint import arb, fmpq

from verify.language.substitution import replace, substitute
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
from verify.numeric.arithmetic import OutOfReach, Unsure, Value
from verify.numeric.balls import middle_of
from verify.numeric.evaluate import Evaluation
from verify.numeric.members.defining_rules import INDEX, atoms_in, index_of, offset, offsets, owner, tidied
from verify.numeric.members.fresh_draws import are_apart
from verify.numeric.members.outcome_spaces import index_law, law_names
from verify.numeric.members.process_values import Process, World
from verify.numeric.members.signed_ratios import NONNEGATIVE, POSITIVE, Ratio
from verify.numeric.members.symbolic_values import NIL, WHOLE, Grid, Scope, Symbolic, each, entries

_SIGNS = {"==": {0}, "!=": {-1, 1}, "<": {-1}, "<=": {-1, 0}, ">": {1}, ">=": {0, 1}}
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


class Later(Symbolic):
    """Values at the indices start, start + stride, …, where the guesses are taken to hold."""

    def __init__(
        self,
        at: Evaluation,
        induction: Induction,
        start: int,
        written_out: float,
        draws: Sequence[Value] = (),
    ) -> None:
        super().__init__(at)
        self.draws = dict(zip(induction.world.drawn, draws, strict=False))  # for one term of each fresh index
        self.drawn_at: dict[Process, Ratio] = {}
        self.induction, self.world, self.start = induction, induction.world, start
        self.written_out = written_out  # from this offset on, a term is put by its rule
        self.steps = Ratio.of(induction.stride) * self.symbol("steps", NONNEGATIVE)
        self.index = Ratio.of(start) + self.steps
        self.counters = [self.steps]  # and one for each endless range inside
        self.terms: dict[object, Grid] = {}
        self.known_to_conditions: dict[object, list[Grid]] = {}
        self.projections: list[tuple[Term, Grid]] = []

    def applied(self, term: Apply, scope: Scope) -> Grid:
        if term.op != "value":
            return super().applied(term, scope)
        process = self.world.processes[owner(term).name]
        outcome = self.whole(self.value(term.args[-1], scope)[0][0]) if process.is_random else 0
        index = self.value(index_of(term), scope)[0][0]
        least, counted = self.split(index)
        if process.draws:
            if least < 0 or process not in self.draws or self.drawn_at.setdefault(process, index) != index:
                raise Unsure("only one term of a fresh index is taken at all its values")
            return [[Ratio.of(self.draws[process])]]
        key = (process, shift := least - self.start, outcome, counted)
        if key not in self.terms:
            if process.tail is None or self.start + shift < self.induction.first:
                raise Unsure("a term lies before those that the rules give")
            guess = self.induction.guesses[process][0] if process.is_recurrent else None
            by_rule = counted == _OUTER and shift >= self.written_out and not isinstance(guess, Geometric)
            self.terms[key] = (
                self.by_rule(*key) if by_rule or not process.is_recurrent else self.guessed(*key)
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
        match self.induction.guesses[process][0]:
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
        return self.unknown(key, self.at.size(self.at.value(process.unknown.size)))

    def _decay(self, ratio: fmpq, counted: Counted) -> Ratio:
        """The ratio to the power of the sum of these counters."""
        ratio **= self.induction.stride
        if ratio <= 0:
            raise Unsure("a power changes its sign")
        if ratio == 1:
            return WHOLE
        if (root := fmpq(ratio.p.isqrt(), ratio.q.isqrt())) ** 2 == ratio and self.induction.stride == 1:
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
            return self.known_to_conditions[key][self.whole(self.value(term.args[0], scope)[0][0])]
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
        is_plain = self.induction.stride == 1 and all(scope[n][0][0].constant is not None for n in inner)
        if not is_plain or self.whole(self.value(low, scope)[0][0]) > last:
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
                return all(self.compared(x, y) <= _SIGNS[op] for x, y in pairs)
            case Apply("defined", terms):
                return all(self.value(term, scope) for term in terms)
            case Apply("subgradient", (slope, function, place)):
                return self.value(slope, scope) == self.value(apply("grad", function, place), scope)
            case Apply("in", (place, region)):
                found = self.value(place, scope)
                return (region, found) in self.projections or found == self.value(
                    apply("proj", region, place), scope
                )
            case Apply("uniform" | "weighted") if (drawn := drawn_by(fact)) and not law_names(fact) & {
                *scope
            }:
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
            case Binder("all", _, body, ends) if not {INFINITY, -INFINITY} & {*ends}:
                return all(self.holds(body, inner) for inner in self.scopes(fact, scope))
            case Binder("all", (name,), body, (low, _)) if low != -INFINITY and _counts(name, body):
                return all(self.holds(body, {**scope, name: [[j]]}) for j in self._onwards(fact, scope))
            case Binder("all" | "every", (name,), body, sizes) if name != OUTCOME.name:
                # All real values cover the integers too.
                lengths = [self.whole(self.value(size, scope)[0][0]) for size in sizes * (fact.op == "every")]
                return self.holds(body, {**scope, name: self.unknown((name, len(scope)), *lengths or [1])})
        return False

    def _onwards(self, fact: Binder, scope: Scope) -> list[Ratio]:
        """The integers of an endless range: the first few by themselves, and the others by a new counter."""
        low, early = self.value(fact.args[0], scope)[0][0], range(0)
        if low.constant is None:
            self.split(low)
        else:
            early = range(self.whole(low), self.induction.start - min(0, offsets([fact], fact.bound[0])[0]))
        if len(self.counters) > _DEEPEST:
            raise Unsure("too many ranges are endless")
        stride = self.induction.stride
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


class Induction:
    """The guesses that hold at all indices from `first` on. Building it shows that the rules are defined there."""

    def __init__(self, at: Evaluation, world: World, first: int) -> None:
        self.at, self.world, self.first = at, world, first
        recurrent = [process for process in world.processes.values() if process.is_recurrent]
        tails = [process.tail for process in world.processes.values() if process.tail is not None]
        self.start = first - offsets(tails, INDEX.name)[0]
        self.guesses = {process: [*self._guesses(process), None] for process in recurrent}
        while failing := next((process for process in recurrent if not self._passes(process)), None):
            if self.guesses[failing].pop(0) is None:
                raise Unsure("a recurrence may be undefined at some index")
        for process in world.processes.values():
            if process.tail is not None and not process.is_recurrent:
                for later in self.views(self.at, self.start, inf):
                    for outcome in process.outcomes:
                        later.by_rule(process, 0, outcome)

    @property
    def stride(self) -> int:
        """2 where terms alternate: the even and the odd ones are then taken apart."""
        current = [guess for guess, *_ in self.guesses.values() if isinstance(guess, Geometric)]
        return 2 if any(q < 0 for guess in current for part in guess.parts for _, _, q in part) else 1

    def views(self, at: Evaluation, start: int, written_out: float) -> list[Later]:
        draws = [*product(*(process.law for process in self.world.drawn))]
        return [Later(at, self, start + k, written_out, own) for k in range(self.stride) for own in draws]

    def _guesses(self, process: Process) -> Iterator[Guess]:
        assert process.tail is not None
        # Whether an outcome tells all its terms.
        is_fated = not (self.world.drawn and OUTCOME.name in process.tail.all_names)
        indices = range(self.first, max(self.start, self.first + (4 if is_fated else 1)))
        paths = [[process.value(self.at, k, outcome) for k in indices] for outcome in process.outcomes]
        is_vector = hasattr(paths[0][0], "nrows")
        columns = [
            [*zip(*(x.entries() for x in path), strict=True)] if is_vector else [path] for path in paths
        ]
        fits = [[fit for values in own if is_fated and (fit := _fitted(values))] for own in columns]
        if all(len(own) == len(columns[0]) for own in fits):
            yield Geometric(self.first, fits)
        ends = [end for path in paths for x in path for end in _ends(x)] if not is_vector else []
        for sign in (1, -1) if ends else ():
            low, high = min(sign * x for x in ends), max(sign * x for x in ends)
            if low > 0:
                yield from (Ranged(sign, high=high), Ranged(sign, low=low), Ranged(sign))
            if low >= 0:
                yield Ranged(sign, low=fmpq(0))

    def _passes(self, process: Process) -> bool:
        """Whether its guess holds at an index, if all guesses hold at what its rule reads."""
        try:
            for later in self.views(self.at, self.start, inf):
                for outcome in process.outcomes:
                    found = later.by_rule(process, 0, outcome)
                    guess = self.guesses[process][0]
                    if isinstance(guess, Geometric) and found != later.guessed(process, 0, outcome):
                        return False
                    if isinstance(guess, Ranged) and not _is_within(later, found[0][0], guess):
                        return False
        except OutOfReach:
            raise
        except Unsure:
            return False
        return True

    def shows(self, at: Evaluation, fact: Binder, start: int) -> bool:
        """A `for all` over the integers, from `start` on and on every outcome."""
        [name], body = fact.bound, fact.body
        rules = (process.rule for process in self.world.processes.values())
        if any(rule and rule.source == fact and rule.is_exact for rule in rules):
            # The rule was solved from it, so it holds wherever its sides are defined.
            body = apply("defined", *children(body))
        for written_out in (inf, *reversed(offsets([body], name))):
            with suppress(Unsure):
                views = self.views(at, start, written_out)
                if all(view.holds_surely(body, {name: [[view.index]]}) for view in views):
                    return True
        return False

    def shows_everywhere(self, at: Evaluation, fact: Binder) -> bool:
        """A `for all` over all real values of its name."""
        return Later(at, self, self.start, inf).holds(fact, {})


def _is_within(later: Later, value: Ratio, guess: Ranged) -> bool:
    value = Ratio.of(guess.sign) * value
    if guess.low is not None:
        return later.signs(value - Ratio.of(guess.low)) <= NONNEGATIVE
    is_capped = guess.high is None or later.signs(Ratio.of(guess.high) - value) <= NONNEGATIVE
    return is_capped and later.signs(value) == POSITIVE


def _ends(x: Value) -> list[fmpq]:
    if type(x) is fmpq:
        return [x]
    if not (type(x) is arb and x.is_finite()):
        raise Unsure("a term has no bounds")
    return [middle_of(x.lower()), middle_of(x.upper())]


def _fitted(values: Sequence[Value]) -> tuple[fmpq, fmpq, fmpq] | None:
    if not all(type(x) is fmpq for x in values):
        return None
    first, second, third = values[:3]
    ratio = (third - second) / (second - first) if first != second else fmpq(1)
    factor = (second - first) / (ratio - 1) if ratio != 1 else fmpq(0)
    fits = ratio and all(x == first + factor * (ratio**k - 1) for k, x in enumerate(values))
    return (first - factor, factor, ratio) if fits else None
