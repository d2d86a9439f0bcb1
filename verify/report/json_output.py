"""Results as JSON values. Fields may be added; none is ever changed or dropped."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from verify.judging.results import Result, Run

FORMAT = 1


def results_json(results: Iterable[Result]) -> dict[str, Any]:
    return {"format": FORMAT, "claims": [claim_json(result) for result in results]}


def run_json(run: Run) -> dict[str, Any]:
    audit = run.audit
    return results_json(run.results) | {
        "support": [claim_json(result) for result in run.support],
        "findings": [
            {"where": placed.where, "title": placed.title, "claims": placed.claims} | asdict(placed.finding)
            for placed in audit.findings
        ],
        "remarks": [{"where": remark.where, "text": remark.text} for remark in audit.remarks],
        "source": audit.source and asdict(audit.source),
        "seconds": round(run.seconds, 3),
    }


def claim_json(result: Result) -> dict[str, Any]:
    claim, found, attack = result.claim, result.refutation, result.attack
    return {
        "id": claim.id,
        "where": claim.where,
        "title": claim.title,
        "statement": result.statement,
        "given": result.given,
        "defaults": result.problem.defaults,
        "notes": result.notes,
        "verdict": result.verdict,
        "expected": claim.expect,
        "as_expected": result.as_expected,
        "reason": result.reason,
        "steps": result.steps,
        "uses": result.uses,
        "rechecked": result.rechecked,
        "holes": result.holes,
        "unused": result.unused,
        "needs": result.needs,
        "cited": claim.cited or None,
        "finding": claim.finding and asdict(claim.finding),
        "counterexample": result.counterexample,
        "link": result.failing_link,
        "left": found and found.left,
        "right": found and found.right,
        "certificate": found and found.certificate,
        "fix": result.fix and asdict(result.fix),
        "points": result.points,
        "digits": attack and attack.digits,
        "arithmetic": attack and attack.arithmetic,
        "ranges": attack.ranges if attack else {},
        "worst_residual": attack and attack.worst_residual,
        "tightest_margin": attack and attack.tightest_margin,
        "grid": None if result.grid is None else [asdict(row) for row in result.grid],
        "bug": result.bug or None,
        "seconds": round(result.seconds, 3),
    }
