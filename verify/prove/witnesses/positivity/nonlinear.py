"""The finder for nonlinear inequalities: which method is tried when, and with how much work."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import starmap

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.tree import Fact, Relation
from verify.prove.effort import GiveUp, Tier
from verify.prove.witnesses.functions.law_steps import under_way
from verify.prove.witnesses.positivity import system_methods
from verify.prove.witnesses.positivity.fact_products import Products
from verify.prove.witnesses.positivity.systems import System
from verify.prove.witnesses.proving import Ground

Method = Callable[[System], Line | None]
Attempt = tuple[Method, System]
_MAX_NESTING = 3  # of cases and powers
_MAX_ATOMS = 12
_SHARE = 0.5  # of the work that is left, for each method
_WORK_IN_THE_DARK = 150  # where no point is found that meets the facts
_SLACKS = 5
_FEW_FACTS = 4


def by_positivity(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or fact.op in ("==", "!="):
        return None
    system = System(fact, ground)
    if len(system.generators) > _MAX_ATOMS or not system.generators:
        return None
    integers = [k for k, g in enumerate(system.generators) if ground.integers.is_integer(ground.atom(g))]
    if system.is_linear or (system.core.constant or 0) > 0:  # simpler finders have had their turn
        return None
    with suppress(GiveUp):
        if form := system_methods.completed(system.core, ground, system.is_strict):
            return system.from_form(form)
    from verify.prove.witnesses.positivity.scouting import Scout  # only now, as it loads NumPy

    scout = Scout(system)
    if not (point := scout.counterexample()):
        return _searched(system, scout.essential_facts, scout.has_points or ground.quest.depth <= 1)
    if integers and ground.quest.tier == Tier.DEEP and not scout.counterexample(integers):
        return _tried(
            _nested(partial(system_methods.between_integers, point=point, integers=integers)), system
        )
    return None


def by_longer_search(fact: Fact, ground: Ground) -> Line | None:
    """Higher degrees and cases, once the finders that know more of the atoms have failed."""
    search = ground.postponed.pop(fact, None)
    return search() if search else None


def by_both_bounds(fact: Fact, ground: Ground) -> Line | None:
    """An equation that inequalities force, such as x == 0 from x^2 + y^2 <= 0."""
    if not compares_numbers(fact) or fact.op != "==":
        return None
    systems = [System(Relation(op, fact.left, fact.right), ground) for op in ("<=", ">=")]
    if not (systems[0].facts or systems[0].equations) or len(systems[0].generators) > _MAX_ATOMS:
        return None
    lines = []
    for system in systems:
        line = ground.prove(system.fact, Tier.QUICK) or by_positivity(system.fact, ground)
        if not (line := line or by_longer_search(system.fact, ground)):
            return None
        lines.append(line)
    return ground.step("evident", fact, *lines)


def _searched(whole: System, essential_facts: Callable[[], list[int]], is_promising: bool) -> Line | None:
    """Fewer facts leave room for higher degrees."""
    ground, has_many = whole.ground, len(whole.facts) > _FEW_FACTS
    if has_many and whole.goal.total_degree() <= 2 and (line := _tried(partial(_linear, 0), whole)):
        return line
    system = whole.narrowed(essential_facts()) if has_many else whole
    if not is_promising:
        with ground.limited(work=_WORK_IN_THE_DARK):
            return _first(_short_attempts(whole, system))
    ground.postponed[whole.fact] = lambda: _first(_long_attempts(whole, system))
    return _first(_short_attempts(whole, system))


def _first(attempts: Iterator[Attempt]) -> Line | None:
    return next(filter(None, starmap(_tried, attempts)), None)


def _short_attempts(whole: System, system: System) -> Iterator[Attempt]:
    """Those that give short proofs cheaply come first."""
    linear: list[Method] = [partial(_linear, 0), partial(_linear, 1)]
    others: list[Method] = [partial(_semidefinite, 0)]
    if all(len(known.polynomial) == 1 for known in system.facts):
        is_one_mean = sum(value < 0 for value in system.goal.coeffs()) == 1
        others.insert(0 if is_one_mean else 1, system_methods.by_means)
    yield from ((method, system) for method in (*linear, *others))
    if len(system.facts) < len(whole.facts):
        yield from ((method, whole) for method in linear)
    yield _nested(system_methods.by_raising), whole
    yield partial(_linear, 2), system


def _long_attempts(whole: System, system: System) -> Iterator[Attempt]:
    yield _nested(system_methods.by_sign_of_factor), whole
    yield system_methods.by_means, system
    for slack in range(1, _SLACKS):
        yield partial(_semidefinite, slack), system
        yield partial(_linear, slack + 2), system
        if slack <= 2 and len(system.facts) < len(whole.facts):
            yield partial(_linear, slack + 1), whole
            yield partial(_semidefinite, slack - 1), whole
        if slack == 2:
            yield _nested(system_methods.by_ordering, 1), whole
    yield _nested(system_methods.by_reaching_a_bound, 1), system


def _linear(slack: int, system: System) -> Line | None:
    return Products(system, slack).by_linear_program()


def _semidefinite(slack: int, system: System) -> Line | None:
    return Products(system, slack).by_semidefinite_program()


def _nested(method: Method, limit: int = _MAX_NESTING) -> Method:
    """A method that sends goals back to this finder."""

    def guarded(system: System) -> Line | None:
        with under_way(system.ground, _nested, limit):
            return method(system)

    return guarded


def _tried(method: Method, system: System) -> Line | None:
    with suppress(GiveUp), system.ground.limited(work=system.ground.quest.work * _SHARE):
        return method(system)
    return None
