"""`verify report`: an audit as one HTML page, or as Markdown."""

from __future__ import annotations

import argparse
import os
from pathlib import Path

from verify.commands.options import add_judging, add_paths, audit_of, exit_code, judged
from verify.judging.cells import recompute
from verify.report.document import Document, figures_of
from verify.report.html import report_html
from verify.report.layout import printable, progress_bar
from verify.report.markdown import plot_file, report_markdown
from verify.report.saving import format_of, save
from verify.report.terminal import summary


def configure(parser: argparse.ArgumentParser) -> None:
    add_paths(parser)
    about = "a .html or .md file; an earlier one is replaced only once the new one is complete"
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help=about)
    parser.add_argument(
        "--tables", action="store_true", help="also recompute the printed tables, which is slow"
    )
    add_judging(parser)


def execute(options: argparse.Namespace) -> int:
    format = format_of(options.output, ("html", "md"))
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as `verify tables` does, for the same digits
    audit = audit_of(options)
    run = judged(audit, options)
    code = exit_code(run)  # a bug in the toolkit ends here: such a run is nothing to send on
    with progress_bar("recomputing") as progress:
        tables = recompute(audit, progress=progress) if options.tables else []
    with progress_bar("drawing") as progress:
        document = Document(run, figures_of(audit, tables, progress), tables)
    if format == "html":
        page = report_html(document)
    else:
        folder = Path(options.output).with_name(f"{Path(options.output).stem}-plots")
        page = report_markdown(document, folder.name)
        for plot, svg in document.figures:
            save(str(folder / plot_file(plot.id)), svg)
    save(options.output, page.encode())
    print(f"{summary(run)}\nwrote {printable(options.output)}")
    return code or int(not all(cell.as_expected for table in tables for cell in table.cells))
