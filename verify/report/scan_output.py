"""A scan for the terminal and as JSON."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from verify.report.claim_text import write_counterexample
from verify.report.layout import Page, counted, printable
from verify.scan.scanner import Scan, Step

_COLOURS = {"holds": "green", "suspect": "bold red", "needs-context": "yellow", "unread": "dim"}


def write_scan(page: Page, scan: Scan, *, full: bool = False) -> None:
    """The suspect steps, or with `full` every step, and then the totals."""
    for step in scan.steps:
        if full or step.outcome.status == "suspect":
            _write_step(page, step)
    page.gap()
    page.lines.append(page.styled(summary(scan), "bold"))


def summary(scan: Scan) -> str:
    counts = ", ".join(f"{count} {status}" for status, count in scan.counts.items())
    missed = f"; {counted(len(scan.messages), 'warning')}" if scan.messages else ""
    return f"{counted(len(scan.steps), 'step')} in {counted(len(scan.displays), 'display')}: {counts}{missed}"


def _write_step(page: Page, step: Step) -> None:
    outcome, result = step.outcome, step.outcome.result
    page.gap()
    status = page.styled(outcome.status, _COLOURS[outcome.status])
    edit = f": {printable(outcome.fix.edit)}" if outcome.fix else ""
    page.lines.append(f"{printable(step.place)}: {status}{edit}")  # never wrapped: editors match one line
    page.field("written", step.written.latex)
    page.field("read as", step.written.statement or "")
    page.field("given", ";  ".join(step.given))
    page.field("assumed", ", ".join(result.problem.defaults) if result else "")
    for note in result.notes if result else ():
        page.field("note", note)
    page.field("reason", outcome.reason)
    if result and outcome.status == "holds":
        page.field("needs", *result.needs)
    page.field("uses", *(f"{use.text}  ({use.file}:{use.line})" for use in outcome.uses))
    if outcome.fix:
        if result:
            write_counterexample(page, result)
        page.field("mended", outcome.fix.statement)
        page.field("needs", *outcome.fix.needs)
    if outcome.offer:  # on one line, as a comment must be
        page.lines.append(f"  {page.styled('holds with', 'dim')} {printable(outcome.offer)}")


def scan_json(scan: Scan) -> dict[str, Any]:
    return {
        "format": 1,
        "steps": [_step_json(step) for step in scan.steps],
        "counts": scan.counts,
        "displays": len(scan.displays),
        "messages": [asdict(message) for message in scan.messages],
    }


def _step_json(step: Step) -> dict[str, Any]:
    outcome, result = step.outcome, step.outcome.result
    found = result.refutation if result else None
    return {
        "file": step.written.file,
        "line": step.written.line,
        "latex": step.written.latex,
        "statement": step.written.statement,
        "given": step.given,
        "defaults": result.problem.defaults if result else (),
        "notes": result.notes if result else (),
        "status": outcome.status,
        "verdict": result and result.verdict,
        "reason": outcome.reason,
        "needs": result.needs if result else (),
        "counterexample": found and found.point,
        "left": found and found.left,
        "right": found and found.right,
        "fix": outcome.fix and asdict(outcome.fix),
        "uses": [{"file": use.file, "line": use.line, "text": use.text} for use in outcome.uses],
        "offer": outcome.offer or None,
    }
