"""Score `verify scan` on labelled papers: `python benchmarks/labelled_papers.py benchmarks/papers`.

A comment `% right` or `% wrong` labels the step whose relation sign is on its line. The scan sees a copy
without these comments. A step is wrong if it is false at some point that meets all that is in scope; a link
after a wrong one is right if it follows from the line before. The papers in `papers/` are model-labelled.
"""

from __future__ import annotations

import argparse
import re
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from verify.errors import InputError
from verify.judging.workers import stop_workers
from verify.scan.inputs.sources import decoded
from verify.scan.scanner import Step, scan

LABEL = re.compile(r"(?<!\\)%\s*(right|wrong)\s*$")
WANTED = {"right": "holds", "wrong": "suspect"}
FAULTS = {
    ("right", "suspect"): "FALSE ALARM",
    ("unlabelled", "suspect"): "FALSE ALARM",
    ("wrong", "holds"): "WRONG STEP HOLDS",
}
Tally = Counter[tuple[str, str]]  # by label and status


def stripped(text: str) -> tuple[str, dict[int, str]]:
    """The text without its labels, and the labels by line."""
    rows = text.split("\n")
    labels = {line: found[1] for line, row in enumerate(rows, 1) if (found := LABEL.search(row))}
    return "\n".join(LABEL.sub("", row) for row in rows), labels


def judged(paper: Path, jobs: int) -> Iterator[tuple[int, str, Step | None]]:
    """Each step with its line and label, and each label at which the scan saw no step."""
    text, labels = stripped(decoded(paper.read_bytes()))
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, paper.name)
        copy.write_text(text, encoding="utf-8")
        found = scan(copy, jobs=jobs)
    for bug in found.bugs:
        print(f"  bug: {bug}")
    for line in sorted({*labels, *(step.written.line for step in found.steps)}):
        steps = [step for step in found.steps if step.written.line == line]
        if line in labels:
            # Of several steps on a line the last is labelled: the comment stands beside it.
            yield line, labels[line], steps.pop() if steps else None
        yield from ((line, "unlabelled", step) for step in steps)


def details(step: Step) -> str:
    fields = {
        "read": step.written.statement or " ".join(step.written.latex.split()),
        "given": "; ".join(step.given),
        "reason": step.outcome.reason,
    }
    return "\n".join(f"      {name}: {text}" for name, text in fields.items() if text)


def score(paper: Path, jobs: int, verbose: bool) -> Tally:
    tally: Tally = Counter()
    for line, label, step in judged(paper, jobs):
        status = step.outcome.status if step else "no step"
        tally[label, status] += 1
        fault = FAULTS.get((label, status))
        if fault or (verbose and status != WANTED.get(label, status)):
            print(f"  {paper}:{line}: {fault or 'missed'}: {label}, {status}")
            if verbose and step:
                print(details(step))
    return tally


def summary(tally: Tally) -> str:
    def share(label: str) -> str:
        total = sum(count for (own, _), count in tally.items() if own == label)
        met = tally[label, WANTED[label]]
        return f"{met} of {total} ({met / max(total, 1):.0%})"

    alarms = tally["right", "suspect"] + tally["unlabelled", "suspect"]
    return (
        f"slips found {share('wrong')}, right steps that hold {share('right')}, "
        f"false alarms {alarms}, wrong steps that hold {tally['wrong', 'holds']}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="+", metavar="FILE_OR_FOLDER")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("-v", "--verbose", action="store_true", help="show each labelled step that missed")
    options = parser.parse_args()

    papers = []
    for path in options.paths:
        found = [path] if path.is_file() else sorted(path.glob("*.tex"))
        if not found:
            parser.error(f"{path}: neither a file nor a folder with .tex files")
        papers += found
    total: Tally = Counter()
    try:
        for paper in papers:
            tally = score(paper, options.jobs, options.verbose)
            print(f"{paper.name}: {summary(tally)}", flush=True)
            total += tally
    except InputError as error:
        raise SystemExit(str(error)) from None
    finally:
        stop_workers()
    print(f"in all: {summary(total)}")


if __name__ == "__main__":
    main()
