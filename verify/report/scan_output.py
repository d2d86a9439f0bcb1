"""A scan for the terminal and as JSON."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from verify.report.claim_text import counted, write_counterexample
from verify.report.layout import Page, columns, padded, printable, shortened
from verify.scan.scanner import Scan, Step

_COLOURS = {"holds": "green", "suspect": "bold red", "needs-context": "yellow", "unread": "dim"}
_STATUS_ROOM = len("needs-context")


def write_scan(page: Page, scan: Scan, *, full: bool = False) -> None:
    """A line for each step, then the suspect ones in full, where a long listing leaves them in view."""
    file = None
    room = max((len(str(step.written.line)) for step in scan.steps), default=0)
    for step in scan.steps:
        if full:
            _write_step(page, step)
            continue
        if step.written.file != file:
            file = step.written.file
            page.heading(file)
        _write_line(page, step, room)
    for step in scan.steps:
        if step.outcome.status == "suspect" and not full:
            _write_step(page, step)
    page.gap()
    page.paragraph(summary(scan), style="bold")


def summary(scan: Scan) -> str:
    counts = ", ".join(f"{count} {status}" for status, count in scan.counts.items())
    missed = f"; {counted(len(scan.messages), 'warning')}" if scan.messages else ""
    return f"{counted(len(scan.steps), 'step')} in {counted(len(scan.displays), 'display')}: {counts}{missed}"


def _write_line(page: Page, step: Step, room: int) -> None:
    outcome, written = step.outcome, step.written
    status = page.styled(padded(outcome.status, _STATUS_ROOM), _COLOURS[outcome.status])
    left = max(page.width - room - _STATUS_ROOM - 6, 12)
    needs = outcome.result.needs if outcome.result and outcome.status == "holds" else ()
    remark = outcome.reason if outcome.status == "unread" else needs and f"if {', '.join(needs)}"
    remark = shortened(f"  ({remark})", left * 3 // 5) if remark else ""
    text = shortened(written.statement or written.latex, left - columns(remark))
    page.lines.append(f"  {written.line:>{room}}  {status}  {text}{page.styled(remark, 'dim')}")


def _write_step(page: Page, step: Step) -> None:
    outcome, result = step.outcome, step.outcome.result
    page.gap()
    page.lines.append(f"{printable(step.place)}: {page.styled(outcome.status, _COLOURS[outcome.status])}")
    page.field("written", step.written.latex)
    page.field("read as", step.written.statement or "")
    page.field("given", ";  ".join(step.given))
    page.field("assumed", ", ".join(result.problem.defaults) if result else "")
    for note in result.notes if result else ():
        page.field("note", note)
    page.field("reason", outcome.reason)
    if result and outcome.status == "holds":
        page.field("needs", *result.needs)
    if result and outcome.fix:
        write_counterexample(page, result)
        page.field("edit", outcome.fix.edit)
        page.field("giving", outcome.fix.statement)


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
    }
