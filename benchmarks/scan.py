"""Measure `verify scan` on a paper: `python benchmarks/scan.py PAPER.tex`.

It scans the paper as it is. Then, in temporary copies of its folder, it plants slips in the steps that hold,
and counts those that are found.
"""

from __future__ import annotations

import argparse
import os
import re
import shutil
import tempfile
import time
from collections import Counter
from pathlib import Path

from verify.judging.workers import stop_workers
from verify.scan.reading import read_paper
from verify.scan.scanner import Scan, scan
from verify.scan.sources import decoded
from verify.scan.statuses import settle

# Edits of the LaTeX text, written without regard to those that the scanner tries.
SLIPS = {
    "sign": (r"(?<![{^_(])[+-]", lambda found: "+" if found.group() == "-" else "-"),
    "digit": (r"(?<![_\d-])(?<!_\{)[1-8]", lambda found: str(int(found.group()) + 1)),
    "transpose": (r"\^(?:\{(?:T|\\top|\\trp)\}|T|\\top|\\trp)", lambda found: " "),
    "inverse": (r"\^\{-1\}", lambda found: " "),
}
RELATION = re.compile(r"=|\\[lg]eq?(?![a-z])|\\(?:prec|succ)eq")
ROUNDS = 2  # neighbouring steps share a side, so they get their slips in different copies
REACH = 300  # characters after the relation sign


def planted(text: str, line: int, earlier: int, kind: str) -> str:
    """`text` with one slip after a relation sign of this line, or unchanged if there is no place for one."""
    start = sum(len(row) + 1 for row in text.split("\n")[: line - 1])
    signs = list(RELATION.finditer(text, start, start + 2 * REACH))[earlier:]
    if not signs:
        return text
    first, last = signs[0].end(), signs[1].start() if len(signs) > 1 else signs[0].end() + REACH
    side = re.split(r"\\end\{|\\\]|\$|\\label|\\text|\\tag", text[first:last])[0]
    pattern, change = SLIPS[kind]
    return text[:first] + re.sub(pattern, change, side, count=1) + text[first + len(side) :]


def trial(paper: Path, untouched: Scan, kind: str, turn: int, tally: Counter[tuple[str, str]]) -> None:
    steps = untouched.steps
    chosen = [i for i, step in enumerate(steps) if i % ROUNDS == turn and step.outcome.status == "holds"]
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(paper.parent, Path(scratch, "paper"), copy_function=shutil.copyfile))
        for index in reversed(chosen):
            place = steps[index].place
            file = copy / os.path.relpath(steps[index].written.file, paper.parent)
            earlier = sum(step.place == place for step in steps[:index])
            text = planted(decoded(file.read_bytes()), steps[index].written.line, earlier, kind)
            file.write_text(text, encoding="utf-8")
        changed = read_paper(copy / paper.name).steps
    if len(changed) != len(steps):
        raise SystemExit(f"planting a slip of kind {kind} changed the number of steps")
    for index in chosen:
        before, after = steps[index], changed[index]
        if after.latex == before.written.latex or after.statement == before.written.statement:
            continue
        status = settle(after.question).status if after.question else "unread"
        relation = "equation" if " == " in (before.written.statement or "") else "inequality"
        tally[relation, status] += 1
        if status != "suspect":
            print(f"  {status} after a slip ({kind}) at {before.place}: {after.statement or after.reason}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paper", type=Path)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--untouched", action="store_true", help="plant no slips")
    options = parser.parse_args()

    started = time.monotonic()
    untouched = scan(options.paper, jobs=options.jobs)
    stop_workers()
    wall, cpu = time.monotonic() - started, sum(os.times()[:4])
    total, counts = len(untouched.steps), untouched.counts
    print(f"{total} steps in {len(untouched.displays)} displays, {wall:.0f} s, {cpu:.0f} CPU s: {counts}")
    print(f"read: {1 - counts['unread'] / max(total, 1):.0%}")
    for step in untouched.steps:
        if step.outcome.fix:
            print(f"  suspect at {step.place}: {step.written.statement}\n    {step.outcome.fix.edit}")
    if options.untouched:
        return
    tally: Counter[tuple[str, str]] = Counter()
    for kind in SLIPS:
        for turn in range(ROUNDS):
            trial(options.paper, untouched, kind, turn, tally)
    for group in sorted({group for group, _ in tally}):
        found = {status: count for (own, status), count in sorted(tally.items()) if own == group}
        print(f"slips in an {group}: {sum(found.values())} planted, {found}")


if __name__ == "__main__":
    main()
