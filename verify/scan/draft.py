"""A proof script of a scan's readable steps, to go on from."""

from __future__ import annotations

import os
import re
from collections import Counter
from pathlib import Path

from verify.scan.scanner import Scan, Step


def draft_script(scan: Scan) -> str:
    """Each step expects the verdict that it got, so the script passes as it stands, except at a suspect step.

    The paper's own text appears only inside string literals.
    """
    lines = [
        '"""The steps that `verify scan` could read.',
        "",
        "A step that needs context expects the verdict that it has without it:",
        "add the givens that the text supplies, and delete its `expect`.",
        '"""',
        "",
        "from verify import Topic",
        "",
        f"steps = Topic({Path(os.path.abspath(scan.paper)).name!r})",
    ]
    seen: Counter[str] = Counter()
    for step in scan.steps:
        if step.outcome.result:
            stem = re.sub("[^A-Za-z0-9]+", "-", Path(step.written.file).stem).strip("-") or "line"
            id = f"{stem}-{step.written.line}"
            seen[id] += 1
            lines += ["", *_claim(step, id if seen[id] == 1 else f"{id}.{seen[id]}")]
    return "\n".join([*lines, "", "steps.main()", ""])


def _claim(step: Step, id: str) -> list[str]:
    outcome = step.outcome
    assert outcome.result is not None
    verdict = outcome.result.verdict
    note = f"suspect; {outcome.fix.edit}" if outcome.fix else outcome.reason
    arguments = [repr(id), repr(step.written.statement)]
    arguments += [f"given={list(step.given)!r}"] * bool(step.given)
    arguments += [f"where={step.place!r}", f"title={step.written.latex!r}"]
    arguments += [f"note={note!r}"] * bool(note)
    arguments += [f"expect={verdict!r}"] * (verdict != "proved" and outcome.status != "suspect")
    return ["steps.claim(", *(f"    {argument}," for argument in arguments), ")"]
