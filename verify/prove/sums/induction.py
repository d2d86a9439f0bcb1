"""Induction over an integer."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from flint import ctx

from verify.language.definedness import is_infinite
from verify.language.fact_terms import map_sides, names_in, sides
from verify.language.input_limits import rational_value
from verify.language.shapes import is_spectrum, shape, tidy
from verify.language.substitution import replace, substitute
from verify.language.tree import (
    ZERO,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Property,
    Relation,
    Term,
    subterms,
)
from verify.prove import probes
from verify.prove.context import Context, Tier
from verify.prove.numbers.branches import Undecided
from verify.prove.numbers.goals import share_of_work
from verify.prove.numbers.normal.intervals import Enclosures, ball
from verify.prove.numbers.normal.ratios import ONE, Ratio
from verify.prove.proof import GiveUp, Proof, joined
from verify.prove.sums.ends import aligned, folds_in, written_out
from verify.prove.sums.recurrences import recurrence

_MAX_NESTING = 2
_MAX_STEPS_TRIED = 3
_MAX_BASE_CASES = 70
_SHOWN_BASE_CASES = 3
_MAX_MULTIPLIERS = 4
_MAX_POWER_STEP = 4


class _Later(Exception):
    """The step can only hold from some later value on."""

    def __init__(self, delay: int) -> None:
        self.delay = delay


def induction(fact: Fact, context: Context) -> Proof | None:
    """What holds for n = a, …, b, and for n + 1 whenever it holds for some n >= b, holds for every
    integer n >= a. A given that mentions n is used only if it holds for n whenever it does for n + 1."""
    if isinstance(fact, Property) and fact.name != "integer":
        return None
    if isinstance(fact, Relation) and (fact.op == "!=" or is_spectrum(fact.left)):
        return None
    search, names = context.search, _counters(fact, context)
    if not names or search.inductions >= _MAX_NESTING:
        return None
    if isinstance(fact, Relation) and not probes.plausible(context, fact):
        return None
    search.inductions += 1
    try:
        for n in names:
            for start in _starts(n, fact, context):
                with share_of_work(search, 0.6), suppress(GiveUp):
                    if proof := _Induction.of(fact, context, n, start).prove():
                        return proof
    finally:
        search.inductions -= 1
    return None


def _counters(fact: Fact, context: Context) -> list[Name]:
    """The integers that count terms or factors, and are not the size of a matrix of unknown entries."""
    counting: list[Term] = []
    sizes: frozenset[str] = frozenset()
    for part in subterms(*sides(fact)):
        match part:
            case Binder() if is_infinite(part):
                return []
            case Binder("sum" | "prod", _, _, (_, high)):
                counting.insert(0, high)
            case Apply("^", (_, count)) | Apply("factorial" | "binomial", (count, *_)):
                counting.append(count)
            case Apply("sin" | "cos", (angle,)) if len(angle.names) > 1:
                counting.append(angle)
        sizes = sizes.union(*(size.names for size in shape(part) or ()))
    names = dict.fromkeys(name for term in counting for name in sorted(term.names & names_in(fact) - sizes))
    return [Name(name) for name in names if Property(Name(name), "integer") in context.facts]


def _starts(n: Name, fact: Fact, context: Context) -> list[Term]:
    algebra = context.algebra
    match [index for index in algebra.ratio(n).generators if algebra.atoms[index].term == n]:
        case [index]:
            bounds = [bound.value for bound in algebra.reader.lower[index] if algebra.is_integer(bound.value)]
        case _:
            return []
    starts = [tidy(algebra.term(value)) for value in bounds]
    return [start for start in starts if start.names <= names_in(fact) - {n.name}][::-1][:2]


def _at(fact: Fact, n: Name, value: Term) -> Fact:
    return map_sides(fact, lambda side: substitute(side, {n.name: value}))


@dataclass(frozen=True)
class _Induction:
    """`around` does not mention n. From `start` on, the `givens` at n + 1 imply those at n."""

    fact: Fact
    n: Name
    start: Term
    around: Context
    givens: tuple[Fact, ...]

    @staticmethod
    def of(fact: Fact, context: Context, n: Name, start: Term) -> _Induction:
        if not context.prove_all([Property(start, "integer"), Relation(">=", n, start)], Tier.STANDARD):
            raise GiveUp
        around = Context(context.search, ()).assume(
            *(known for known in context.facts if n.name not in names_in(known)),
            defined=[start, *(term for term in context.stated_defined if n.name not in term.names)],
        )
        counted = around.assume(Property(n, "integer"), Relation(">=", n, start))
        givens = [
            given
            for given in context.stated
            if n.name in names_in(given)
            and not any(
                isinstance(part, MatrixName) and n.name in part.names for part in subterms(*sides(given))
            )
            and not counted.prove(given, Tier.QUICK)
        ]
        while True:
            above = counted.assume(*(_at(given, n, n + 1) for given in givens))
            kept = [given for given in givens if above.prove(given, Tier.STANDARD, work=100)]
            if kept == givens:
                return _Induction(fact, n, start, around, tuple(givens))
            givens = kept

    def prove(self) -> Proof | None:
        bases: list[Proof] = []
        delay = 0
        for _ in range(_MAX_STEPS_TRIED):
            while len(bases) <= delay:
                if not (base := self._base(tidy(self.start + len(bases)))):
                    return None
                bases.append(base)
            try:
                step = self._step(tidy(self.start + delay))
            except _Later as later:
                delay += later.delay
                continue
            if step:
                if len(bases) > _SHOWN_BASE_CASES:
                    rules = tuple(base.unshown() for base in bases)
                    ends = (self.around.show(tidy(self.start + offset)) for offset in (0, delay))
                    bases = [Proof(f"for {self.n.name} from {' to '.join(ends)}, one by one", rules)]
                return self.around.step(self.fact, f"by induction on {self.n.name}", *bases, step)
            return None
        return None

    def _base(self, value: Term) -> Proof | None:
        here = self.around.assume(*filter(names_in, (_at(given, self.n, value) for given in self.givens)))
        goal = _at(self.fact, self.n, value)
        if not here.is_defined(*sides(goal)):
            return None
        short: dict[Term, Term] = {
            whole: written_out(whole) for whole in folds_in(*sides(goal)) if shape(whole)
        }
        proof = here.prove(map_sides(goal, lambda side: replace(side, short)))
        heading = f"for {self.n.name} = {here.show(value)}"
        return proof and Proof(heading, (proof if any(proof.lines()) else here.step(goal, "immediate"),))

    def _step(self, first: Term) -> Proof | None:
        n, following = self.n, _at(self.fact, self.n, self.n + 1)
        here = self.around.assume(
            Property(n, "integer"),
            Relation(">=", n, first),
            *self.givens,
            *(_at(g, n, n + 1) for g in self.givens),
        )
        if not here.is_defined(*sides(self.fact), *sides(following)):
            return None
        folds, notes = folds_in(*sides(self.fact)), []
        for whole in folds:
            if n.name in whole.body.names - {*whole.bound}:
                try:
                    later, value, note = recurrence(whole, n, here)
                except (GiveUp, Undecided):
                    raise _Later(1) from None
                following = map_sides(following, partial(replace, replacements={later: value}))
                notes.append(note)
        following = map_sides(following, lambda side: aligned(side, folds, here))
        if not here.is_defined(*sides(following)) or {*folds_in(*sides(following))} & {
            moved
            for whole in folds
            if n.name in whole.names and (moved := substitute(whole, {n.name: n + 1}))
        }:
            raise _Later(1)
        step = _Step(self.fact, following, n, first, here)
        proof = step.of_matrices() if shape(sides(following)[0]) else step.of_numbers()
        return proof and Proof(
            f"from {n.name} to {n.name} + 1, for {n.name} >= {here.show(first)}", (*notes, proof)
        )


@dataclass(frozen=True)
class _Step:
    """From `known` to `wanted`, whose sides are defined."""

    known: Fact
    wanted: Fact
    n: Name
    first: Term
    context: Context

    def of_matrices(self) -> Proof | None:
        (left, right), context = sides(self.known), self.context
        wanted = map_sides(self.wanted, lambda side: replace(side, self._lowered_powers()))
        new_left, new_right = sides(wanted)
        goals = [map_sides(wanted, lambda side: replace(side, {left: right}))]
        goals += [Relation("==", new_left - left, new_right - right)]
        for goal in goals:
            if goal != wanted and (proof := context.prove(goal, Tier.STANDARD)):
                return proof
        return context.assume(self.known).prove(wanted, Tier.STANDARD)

    def _lowered_powers(self) -> dict[Term, Term]:
        found: dict[Term, Term] = {}
        for part in subterms(*sides(self.known), under_binders=False):
            if (
                isinstance(part, Apply)
                and part.op == "^"
                and shape(part)
                and self.n.name not in part.args[0].names
            ):
                base, exponent = part.args
                higher = substitute(exponent, {self.n.name: self.n + 1})
                if (gap := rational_value(tidy(higher - exponent))) in range(1, _MAX_POWER_STEP):
                    found[base**higher] = part * (base if gap == 1 else base ** tidy(higher - exponent))
        return found

    def of_numbers(self) -> Proof | None:
        """With D(n) for the excess of one side: D(n + 1) == q*D(n) + r, where q and r are of the right
        kind."""
        context, algebra = self.context, self.context.algebra
        before, after = (algebra.reduced(self._excess(fact)) for fact in (self.known, self.wanted))
        delays = []
        for multiplier in list(dict.fromkeys(self._multipliers(before, after)))[:_MAX_MULTIPLIERS]:
            q = algebra.term(multiplier)
            with context.limited(Tier.STANDARD):
                if not context.is_defined(q):
                    continue
            rest = algebra.term(algebra.reduced(after - multiplier * before))
            context.vouch(rest)
            goals = self._requirements(q, rest)
            if (delay := self._delay(goals)) != 0:
                delays += [delay] if delay else []
                continue
            with share_of_work(context.search, 0.6):
                if proof := context.prove_all(goals, Tier.STANDARD if goals[0] == goals[-1] else Tier.DEEP):
                    what = "the number" if isinstance(self.known, Property) else "the difference of the sides"
                    text = f"{what} is multiplied by {context.show(q)}"
                    text += f", and then grows by {context.show(rest)}" if rest != ZERO else ""
                    return Proof(text, (proof,))
        with share_of_work(context.search, 0.3):
            if proof := context.assume(self.known).prove(self.wanted, Tier.STANDARD):
                return joined(proof)
        if delays:
            raise _Later(min(delays))
        return None

    def _excess(self, fact: Fact) -> Ratio:
        if isinstance(fact, Property):
            return self.context.ratio(fact.term)
        difference = self.context.ratio(fact.left) - self.context.ratio(fact.right)
        return -difference if "<" in fact.op else difference

    def _multipliers(self, before: Ratio, after: Ratio) -> Iterator[Ratio]:
        """Each cancels one sum, product, factorial or power."""
        atoms = self.context.algebra.atoms
        order = ("sum", "prod", "factorial", "binomial", "power", "exp")
        for op in order:
            for index in before.generators:
                if atoms[index].op == op and self.n.name in atoms[index].term.names:
                    for place in (-1, 0) if before.bottom.degree(index) else (-1,):
                        old, new = ([c / v.bottom for c in v.coefficients(index)] for v in (before, after))
                        if len(old) == len(new) > 1 and old[place]:
                            yield self.context.algebra.reduced(new[place] / old[place])
        if not folds_in(*sides(self.known)):
            yield ONE

    def _requirements(self, q: Term, rest: Term) -> list[Fact]:
        if isinstance(self.known, Property):
            return [Property(q, "integer"), Property(rest, "integer")]
        if self.known.op == "==":
            return [Relation("==", rest, ZERO)]
        strict = self.known.op in ("<", ">")
        return [Relation(">" if strict else ">=", q, ZERO), Relation(">=", rest, ZERO)]

    def _delay(self, goals: list[Fact]) -> int | None:
        """How many first values these fail for, as far as numbers show; None if they seem to fail for
        good."""
        relations = [goal for goal in goals if isinstance(goal, Relation)]
        first, name = rational_value(self.first), self.n.name
        if first is None or names_in(*goals) - {name}:
            if all(probes.plausible(self.context, goal) for goal in relations):
                return 0
            later = self.context.assume(Relation(">=", self.n, tidy(self.first + _MAX_STEPS_TRIED)))
            return 1 if all(probes.plausible(later, goal) for goal in relations) else None
        self.context.search.spend(sum(side.weight for goal in goals for side in sides(goal)) / 4)
        with ctx.workprec(probes.BITS):
            for offset in (1000, *range(_MAX_BASE_CASES, -1, -1)):
                point = Enclosures({name: ball(first + offset)})
                if any(point.truth(goal) is False for goal in relations):
                    return offset + 1 if offset < _MAX_BASE_CASES else None
        return 0
