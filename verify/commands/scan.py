"""`verify scan`: check the displayed steps of a LaTeX paper."""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from verify.commands.options import add_json, add_judging, print_answer
from verify.errors import InputError, ToolkitBug
from verify.report.layout import printable, progress_bar
from verify.report.saving import format_of, save
from verify.report.scan_output import scan_json, write_scan
from verify.scan.draft import draft_script
from verify.scan.scanner import TIMEOUT, Scan, scan


def configure(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "exit: 0 no suspect step, 1 a suspect step, 2 bad input, 4 a bug"
    about = "a .tex or Markdown file, a folder, or an archive (.zip, .tar.gz, .tgz, .tar, .gz)"
    parser.add_argument("paper", metavar="PAPER", help=about)
    about = "also write the scan as one offline page; an earlier one is replaced"
    parser.add_argument("-o", "--output", metavar="FILE.html", help=about)
    about = "list every step: its reading, givens and reason, and a comment that would settle it"
    parser.add_argument("--full", action="store_true", help=about)
    parser.add_argument("--draft", metavar="FILE.py", help="write a proof script of the readable steps")
    parser.add_argument("--force", action="store_true", help="let --draft overwrite its file")
    about = "also read included files from this folder; may be repeated"
    parser.add_argument("--allow", action="append", default=[], metavar="FOLDER", help=about)
    parser.add_argument(
        "--strict", action="store_true", help="exit 2 after a warning, such as a missing file"
    )
    add_json(parser)
    add_judging(parser)
    parser.set_defaults(timeout=TIMEOUT)


def execute(options: argparse.Namespace) -> int:
    if options.output is not None:
        format_of(options.output, ("html",))
    if options.draft is not None:
        _check_target(Path(options.draft), options.force)
    for folder in options.allow:
        if not os.path.isdir(folder):
            raise InputError(f"--allow {folder}: there is no such folder")
    with progress_bar("scanning") as progress:
        found = scan(
            options.paper,
            allowed=options.allow,
            timeout=options.timeout,
            jobs=options.jobs,
            progress=progress,
            offers=options.full or options.output is not None,
        )
    try:
        _show(found, options)
    finally:  # a reader who stops early, as `head` does, must not cost the files
        if options.draft is not None:
            _write(Path(options.draft), draft_script(found), options.force)
        if options.output is not None:
            _write_page(options.output, found)
    if found.bugs:
        raise ToolkitBug("\n".join(found.bugs))
    if found.messages and options.strict:
        raise InputError("a part of the paper was not scanned, and --strict was given")
    return int(found.counts["suspect"] > 0)


def _show(found: Scan, options: argparse.Namespace) -> None:
    print_answer(options, lambda: scan_json(found), lambda page: write_scan(page, found, full=options.full))
    sys.stdout.flush()
    for message in found.messages:
        print(printable(f"{message.file}:{message.line}: warning: {message.text}"), file=sys.stderr)


def _write_page(path: str, found: Scan) -> None:
    from verify.report.scan_page import scan_html  # slow to import, and most scans write no page

    save(path, scan_html(found).encode())
    print(printable(f"wrote {path}"), file=sys.stderr)


def _check_target(path: Path, force: bool) -> None:
    """Before the scan, so that no time is lost on it."""
    if path.suffix != ".py":
        raise InputError(f"--draft {path}: a proof script's name ends in .py")
    if os.path.lexists(path) and not force:
        raise InputError(f"{path} exists; pass --force to overwrite it")
    if not os.path.isdir(path.parent):
        raise InputError(f"--draft {path}: there is no folder {path.parent}")


def _write(path: Path, script: str, force: bool) -> None:
    """A failure leaves the earlier file as it was."""
    first = path.with_name(f".{path.name}.{os.getpid()}") if force else path
    try:
        with first.open("x", encoding="utf-8") as file:
            file.write(script)
        first.replace(path)
    except OSError as error:
        if force:
            first.unlink(missing_ok=True)
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    print(printable(f"wrote {path}"), file=sys.stderr)
