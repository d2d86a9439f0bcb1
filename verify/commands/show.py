"""`verify show`: one claim in full."""

from __future__ import annotations

import argparse
from dataclasses import replace

from verify.commands.options import (
    add_full,
    add_id,
    add_json,
    add_judging,
    add_paths,
    add_rechecked,
    as_asked,
    audit_of,
    exit_code,
    judged,
    print_answer,
)
from verify.judging.runner import with_fix
from verify.report.claim_text import write_result
from verify.report.json_output import run_json


def configure(parser: argparse.ArgumentParser) -> None:
    add_id(parser)
    add_paths(parser)
    add_json(parser)
    add_full(parser)
    add_rechecked(parser)
    add_judging(parser)


def execute(options: argparse.Namespace) -> int:
    audit = audit_of(options)
    claim = audit.claim(options.id)
    findings = tuple(placed for placed in audit.findings if placed.finding is claim.finding)
    run = judged(replace(audit, claims=(claim,), findings=findings, remarks=()), options)
    run = replace(run, results=(as_asked(with_fix(run.results[0], timeout=options.timeout), options),))
    print_answer(options, lambda: run_json(run), lambda page: write_result(page, run.results[0], run.by_id))
    return exit_code(run)
