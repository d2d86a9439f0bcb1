"""A script is run once before it is written. A statement that fails becomes a comment that says so.

SymPy may not multiply out in time what the kernel has, and mpmath's limits and eigenvalues can be far off.
"""

from __future__ import annotations

import json
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import replace

from verify.report.standalone.python_text import Paragraph, Section

NOT_CONFIRMED = "NOT CONFIRMED HERE"
_SECONDS_EACH = 10  # of the processor, so that a busy machine writes the same file
_SECONDS_IN_ALL = 600
# In a process of its own, since a script sets mpmath's precision for everyone.
_DRIVER = f"""
import contextlib, io, json, signal, sys

def give_up(*_):
    raise TimeoutError

signal.signal(signal.SIGVTALRM, give_up)
names = {{}}
for place, statement in enumerate(json.load(sys.stdin)):
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, {_SECONDS_EACH})
        with contextlib.redirect_stdout(io.StringIO()):
            exec(compile(statement, "script", "exec", optimize=0), names)
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        print(place, flush=True)
    except Exception:
        pass
"""


def rehearsed(sections: Sequence[Section]) -> tuple[list[Section], int]:
    """The sections as they are to be written, and how many statements failed."""
    statements = [code for section in sections for part in section.paragraphs for code in part.code]
    passed = _passing(statements)
    outcomes = iter(place in passed for place in range(len(statements)))

    def kept(paragraph: Paragraph) -> Paragraph:
        return replace(paragraph, code=tuple(c if next(outcomes) else _withdrawn(c) for c in paragraph.code))

    written = [replace(section, paragraphs=tuple(map(kept, section.paragraphs))) for section in sections]
    return written, len(statements) - len(passed)


def _passing(statements: Sequence[str]) -> set[int]:
    command, text = [sys.executable, "-P", "-c", _DRIVER], json.dumps(statements).encode()
    try:
        output = subprocess.run(command, input=text, capture_output=True, timeout=_SECONDS_IN_ALL).stdout
    except subprocess.TimeoutExpired as late:
        output = late.stdout or b""
    return set(map(int, output.split()))


def _withdrawn(statement: str) -> str:
    lines = [
        f"{NOT_CONFIRMED}: when the file was written, this failed or took too long.",
        *statement.split("\n"),
    ]
    return "\n".join(f"# {line}" for line in lines)
