"""The grid that a script gives a claim. Each point is a call of its own, so a timeout loses only the rest."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from itertools import product

from verify.errors import InputError
from verify.judging.workers import Call, Failure, Task
from verify.language.problem import Problem
from verify.numeric.evidence import Attack, Row
from verify.numeric.grid import grid_axes, grid_point
from verify.scripts.claims import Claim
from verify.scripts.folders import short_path


@dataclass(frozen=True)
class GridCheck:
    """A row for each point, and what the rows hold against the claim."""

    rows: tuple[Row, ...] = ()
    objections: Attack = Attack()  # noqa: RUF009 - it is frozen
    bug: str = ""


def check_grid(claim: Claim, problem: Problem, timeout: float) -> Task[GridCheck]:
    axes = (yield Call(partial(grid_axes, problem, claim.grid), timeout)).value
    if isinstance(axes, InputError):
        raise axes.at(f"{short_path(claim.origin)}: in the grid of {claim.id}")
    if isinstance(axes, Failure):
        return GridCheck(bug=axes.bug)
    rows, objections, bug = [], Attack(), ""
    for values in product(*axes.values()):
        point = dict(zip(axes, values, strict=True))
        found = Failure("ran out of time")
        if timeout > 0:
            answer = yield Call(partial(grid_point, problem, point), timeout)
            found, timeout = answer.value, timeout - answer.seconds
        if isinstance(found, Failure):
            rows.append(Row({**point}, note=f"no value: the evaluation {found.reason}"))
            bug = bug or found.bug
        else:
            rows.append(found[0])
            objections = with_objections(objections, found[1])
    return GridCheck(tuple(rows), objections, bug)


def with_objections(attack: Attack, other: Attack) -> Attack:
    """`attack`, with what only `other` has found against the claim. Its count of confirmed points stays."""
    undefined = other if attack.undefined_at is None else attack
    return replace(
        attack,
        counterexample=attack.counterexample or other.counterexample,
        admissible=max(attack.admissible, other.admissible),
        undefined_at=undefined.undefined_at,
        undefined_because=undefined.undefined_because,
        false_near=attack.false_near or other.false_near,
        doubt=attack.doubt or other.doubt,
    )
