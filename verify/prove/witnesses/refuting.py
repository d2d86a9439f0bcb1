"""The certificate of a refutation: its point, and steps for the facts that the kernel cannot evaluate there."""

from __future__ import annotations

from collections.abc import Mapping

from verify.kernel.certificates import COUNTEREXAMPLE, Part
from verify.kernel.points.counterexamples import refute
from verify.kernel.premises import Line, Setting
from verify.kernel.refusals import Meter
from verify.kernel.step_text import StepText
from verify.language.problem import read_problem
from verify.language.tree import Fact
from verify.prove.effort import restart_costs
from verify.prove.witnesses.certifying import WORK
from verify.prove.witnesses.proving import Ground, Quest
from verify.prove.witnesses.toolbox import TOOLBOX
from verify.prove.witnesses.writing import written_out
from verify.scripts.claims import Claim


def certify_refutation(
    claim: Claim, point: Mapping[str, object], link: int, along: str = "", work: float = WORK
) -> Part:
    """`link` counts from 0. Raises Rejected, with the reason, where the kernel cannot follow."""
    restart_costs()
    problem, meter = read_problem(claim.statement, claim.given), Meter()
    setting = Setting(StepText(problem.variables, meter), meter, {}, {})
    names = {variable.name for variable in problem.variables}
    ground = Ground(Quest(TOOLBOX, setting, names))
    ends: list[Line] = []

    def show(fact: Fact) -> Line | None:
        ground.quest.work = 2 * work
        line = ground.prove(fact, work=work)
        ends.extend([line] if line else [])
        return line

    witness = {"point": dict(point), "link": link + 1} | ({"along": along} if along else {})
    refute(problem, witness, show, setting)
    let, [*steps, last] = written_out(ends, claim.statement, problem)
    steps.append(last | {"kind": COUNTEREXAMPLE, "witness": witness})
    return Part(claim.id, claim.statement, tuple(claim.given), (), let, steps)
