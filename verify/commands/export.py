"""`verify export`: one claim's certificate, or its derivation in plain SymPy."""

from __future__ import annotations

import argparse
import os
import sys
from dataclasses import replace

from verify.commands.options import (
    add_id,
    add_judging,
    add_paths,
    add_rechecked,
    audit_of,
    exit_code,
    judged,
    raise_bugs,
)
from verify.errors import InputError
from verify.report.claim_text import kernel_note
from verify.report.exporting import FORMATS, NothingToExport, exported
from verify.report.layout import printable
from verify.report.saving import format_of, save
from verify.scripts.loading import Audit

_NOT_WRITTEN = 3


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "exit: 0 written, 1 not as expected, 2 bad input, 3 there is nothing to write, 4 a bug"
    add_id(parser)
    add_paths(parser)
    about = "by its ending: .json the certificate, .py or .ipynb the derivation"
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help=about)
    add_rechecked(parser)
    add_judging(parser)


def execute(options: argparse.Namespace) -> int:
    kind = format_of(options.output, FORMATS)
    audit = audit_of(options)
    _spare_scripts(options.output, audit)
    run = judged(replace(audit, claims=(audit.claim(options.id),), findings=(), remarks=()), options)
    raise_bugs((*run.results, *run.support))
    [result] = run.results
    try:
        save(options.output, exported(result, kind))
    except NothingToExport as error:
        print(printable(f"{options.output} is not written: {error}"), file=sys.stderr)
        return _NOT_WRITTEN
    standing = "; ".join(filter(None, (result.verdict, kernel_note(result))))
    print(printable(f"wrote {options.output} ({standing})"))
    return exit_code(run)


def _spare_scripts(output: str, audit: Audit) -> None:
    """A derivation ends in .py too, so a slip could cost the user a script."""
    origins = {claim.origin.rpartition(":")[0] for claim in (*audit.claims, *audit.known.values())}
    if os.path.realpath(output) in map(os.path.realpath, origins):
        raise InputError("cannot be written: it is a script that states claims", origin=output)
