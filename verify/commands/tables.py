"""`verify tables`: printed numbers beside recomputed ones."""

from __future__ import annotations

import argparse
import os

from verify.commands.options import add_json, add_paths, audit_of, print_answer
from verify.errors import InputError
from verify.judging.cells import recompute, tables_of
from verify.report.layout import progress_bar
from verify.report.table_output import tables_json, write_tables


def configure(parser: argparse.ArgumentParser) -> None:
    add_paths(parser)
    about = "only the tables whose name, title or topic holds this"
    parser.add_argument("-k", dest="keyword", default="", metavar="TEXT", help=about)
    add_json(parser)


def execute(options: argparse.Namespace) -> int:
    # OpenBLAS's threads spin when the cores are busy, and their number changes the last digits.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    audit = audit_of(options)
    if not (names := [table.name for table, _ in tables_of(audit)]):
        raise InputError("these scripts record no table; add one with topic.table(…)")
    if not tables_of(audit, options.keyword):
        raise InputError(f"no table matches {options.keyword!r}; there are {', '.join(names)}")
    with progress_bar("recomputing") as progress:
        results = recompute(audit, options.keyword, progress)
    print_answer(options, lambda: tables_json(results), lambda page: write_tables(page, results))
    return int(not all(cell.as_expected for result in results for cell in result.cells))
