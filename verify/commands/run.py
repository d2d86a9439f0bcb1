"""`verify run`: judge the claims of proof scripts."""

from __future__ import annotations

import argparse

from verify.commands.options import (
    add_json,
    add_judging,
    add_paths,
    add_rechecked,
    audit_of,
    exit_code,
    judged,
    print_answer,
)
from verify.report.json_output import run_json
from verify.report.terminal import write_run


def configure(parser: argparse.ArgumentParser) -> None:
    add_paths(parser)
    about = "only the claims whose id, place, title or topic holds this"
    parser.add_argument("-k", dest="keyword", metavar="TEXT", help=about)
    add_json(parser)
    add_rechecked(parser)
    add_judging(parser)


def execute(options: argparse.Namespace) -> int:
    audit = audit_of(options)
    run = judged(audit.matching(options.keyword) if options.keyword else audit, options)
    print_answer(options, lambda: run_json(run), lambda page: write_run(page, run))
    return exit_code(run)
