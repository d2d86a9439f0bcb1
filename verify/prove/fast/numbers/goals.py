"""A scalar inequality in the form that the searching methods share: one polynomial in atoms, not negative."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass

from verify.language.tree import ZERO, Fact, Relation, Term
from verify.prove.effort import OutOfWork, Tier
from verify.prove.fast import probes
from verify.prove.fast.context import Context, Search
from verify.prove.fast.numbers.normal.atoms import Atom, is_scalar_relation
from verify.prove.fast.numbers.normal.signs import side
from verify.prove.fast.proof import Proof
from verify.prove.ratios import ONE, Ratio

_MOST_WORK = 2_500  # for one method on one goal
_MAX_TERMS = 3_000
TRANSCENDENTAL = ("exp", "log", "sin", "cos", "asin", "atan")


@dataclass(frozen=True)
class Goal:
    """`fact` says `difference op 0`, and follows from `core op 0`: the factors of known sign are left out."""

    fact: Relation
    context: Context
    op: str  # > or >=
    difference: Ratio
    core: Ratio

    @property
    def atoms(self) -> dict[int, Atom]:
        return {index: self.context.algebra.atoms[index] for index in self.core.generators}

    @property
    def names(self) -> list[str]:
        return sorted(frozenset().union(*(atom.term.names for atom in self.atoms.values())))

    def has(self, *ops: str) -> bool:
        """Whether one of these functions is applied to something that varies, at any depth."""
        atoms = self.context.algebra.atoms
        inside = set(self.core.generators).union(*(atom.depends for atom in self.atoms.values()))
        return any(atoms[index].op in ops and atoms[index].term.names for index in inside)

    def term(self, value: Ratio) -> Term:
        """For a value whose denominator is not 0; its atoms come from the goal's sides, so they are
        defined."""
        term = self.context.algebra.term(value)
        self.context.vouch(term)
        return term

    def step(self, reason: str, *parts: Proof) -> Proof:
        return self.context.step(self.fact, reason, *parts)


def read_goal(fact: Fact, context: Context) -> Goal | None:
    """For a plausible inequality between numbers; None if no varying factor is left."""
    if not (isinstance(fact, Relation) and fact.op in ("<", "<=", ">", ">=") and is_scalar_relation(fact)):
        return None
    if not probes.plausible(context, fact):
        return None
    algebra, strict = context.algebra, "=" not in fact.op
    difference = algebra.reduced(context.ratio(fact.left) - context.ratio(fact.right))
    difference = difference if ">" in fact.op else -difference
    if not difference or len(difference.num) > _MAX_TERMS:
        return None
    context.search.spend(0.3 + len(difference.num) / 15)
    scale, factors = difference.factors
    core = ONE if scale > 0 else -ONE
    for factor, power in factors:
        signs = algebra.sign(factor)
        harmless = power < 0 or not strict or 0 not in signs
        if harmless and (power % 2 == 0 or side(signs)):
            core *= side(signs) if power % 2 else 1
        else:
            core *= factor ** (2 - power % 2)
    return Goal(fact, context, ">" if strict else ">=", difference, core) if core.generators else None


@contextmanager
def at_most(search: Search, work: float) -> Iterator[None]:
    """The block ends quietly once it has used this much."""
    held_back = max(0, search.work - work)
    search.work -= held_back
    try:
        with suppress(OutOfWork):
            yield
    finally:
        search.work += held_back
    search.spend(0)


def share_of_work(search: Search, share: float) -> AbstractContextManager[None]:
    """At most this share of what is left."""
    return at_most(search, min(search.work * share, _MOST_WORK))


def on_goals(method: Callable[[Goal], Proof | None]) -> Callable[[Fact, Context], Proof | None]:
    """Make a method of a function on goals."""

    def run(fact: Fact, context: Context) -> Proof | None:
        if goal := read_goal(fact, context):
            # In one variable a plausible sub-goal is nearly always progress; in several it may be a dead end.
            with share_of_work(context.search, 0.95 if len(goal.names) <= 1 else 0.85):
                return method(goal)
        return None

    run.__name__, run.__doc__ = method.__name__, method.__doc__
    return run


def attempt(
    context: Context, op: str, left: Term, right: Term = ZERO, tier: Tier = Tier.DEEP
) -> Proof | None:
    """Prove a sub-goal, unless a sample point shows that it is false."""
    fact = Relation(op, left, right)
    context.search.spend(0.5 + (left.weight + right.weight) / 50)
    quick = context.prove(fact, Tier.QUICK)
    return quick or (context.prove(fact, tier) if probes.plausible(context, fact) else None)
