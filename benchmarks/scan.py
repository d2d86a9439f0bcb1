"""Measure `verify scan` on a paper: `python benchmarks/scan.py PAPER.tex`.

It scans the paper as it is. Then, in a temporary copy of its folder, it plants slips in the steps that hold,
and counts those whose step becomes suspect. A changed inequality may still be true, so its slips are counted
twice: among the changed steps that are refuted, and among all those that no longer hold.
A slip after which the shapes do not fit has no counterexample, so those are also counted apart.
"""

from __future__ import annotations

import argparse
import os
import re
import shutil
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from verify.errors import InputError
from verify.judging.workers import stop_workers
from verify.scan.inputs.sources import decoded
from verify.scan.scanner import Scan, Step, scan

# Edits of the LaTeX text, written without regard to those that the scanner tries.
SLIPS = {
    "sign": (r"(?<![{^_(])[+-]", lambda found: "+" if found.group() == "-" else "-"),
    "digit": (r"(?<![_\d-])(?<!_\{)[1-8]", lambda found: str(int(found.group()) + 1)),
    "transpose": (r"\^(?:\{(?:T|\\top|\\trp)\}|T|\\top|\\trp)", lambda found: " "),
    "inverse": (r"\^\{-1\}", lambda found: " "),
}
RELATION = re.compile(r"=|\\(?:[lg]e(?:q|qslant)?|preceq|succeq)(?![a-zA-Z])|[<>]")
SCRIPT = re.compile(r"[_^]\{(?:[^{}]|\{[^{}]*\})*\}")  # the = of \sum_{i=1} is no step's sign
# Names, lengths and comments: a change in one of these is no slip.
NO_MATHEMATICS = re.compile(
    r"""\\\\\[[^\]\n]*\] | \\[^a-zA-Z\]\n] | %.*
    | \\(?:begin|label|tag|[a-zA-Z]*ref|operatorname|mathrm|[hv]space|[hv]?phantom|color)\*?\{[^{}]*\}
    | \\(?:overset|stackrel)\{(?:[^{}]|\{[^{}]*\})*\}""",
    re.VERBOSE,
)
SIDE_END = re.compile(r"\\end\{|\\\]|\$|\\(?:inter)?text")
REACH = 300  # characters after the relation sign
PROGRESS_EVERY = 50  # steps

Key = tuple[str, int, int]  # of a step: its file within the folder, its line, and the steps before it there


@dataclass(frozen=True)
class Slip:
    key: Key
    display: int
    kind: str
    in_equation: bool
    start: int
    end: int
    text: str


@dataclass(frozen=True)
class Trial:
    slip: Slip
    step: Step  # with the slip in it
    alarms: tuple[str, ...]  # where else in its display a step became suspect

    @property
    def status(self) -> str:
        return self.step.outcome.status

    @property
    def is_misfit(self) -> bool:
        return self.step.outcome.reason.startswith(("no shapes fit", "it is true only with other shapes"))

    @property
    def refuted(self) -> bool:
        result = self.step.outcome.result
        return self.status == "suspect" or (result is not None and result.verdict == "refuted")


def keyed(steps: Iterable[Step], folder: Path) -> dict[Key, Step]:
    seen: Counter[tuple[str, int]] = Counter()
    found = {}
    for step in steps:
        place = os.path.relpath(step.written.file, folder), step.written.line
        found[*place, seen[place]] = step
        seen[place] += 1
    return found


def blanked(pattern: re.Pattern[str], text: str) -> str:
    return pattern.sub(lambda found: " " * len(found.group()), text)


def slips_in(text: str, key: Key, display: int) -> Iterator[Slip]:
    """One slip of each kind for which the step's right side has a place."""
    _, line, earlier = key
    rows = text.split("\n")
    start = sum(len(row) + 1 for row in rows[: line - 1])
    length = len(rows[line - 1])
    formula = blanked(NO_MATHEMATICS, text[start : start + length + REACH])
    signs = list(RELATION.finditer(blanked(SCRIPT, formula)))[earlier:]
    if not signs or signs[0].start() >= length:
        return
    first, last = signs[0].end(), signs[1].start() if len(signs) > 1 else len(formula)
    side = SIDE_END.split(formula[first:last])[0]
    for kind, (pattern, change) in SLIPS.items():
        if found := re.search(pattern, side):
            span = start + first + found.start(), start + first + found.end()
            yield Slip(key, display, kind, signs[0].group() == "=", *span, change(found))


def batches(slips: Iterable[Slip]) -> list[list[Slip]]:
    """A step uses those before it, so slips in the same or in neighbouring displays are planted apart."""
    planted: defaultdict[int, list[Slip]] = defaultdict(list)
    used: defaultdict[int, set[int]] = defaultdict(set)  # by display, the batches that have a slip in it
    for slip in slips:
        taken = used[slip.display - 1] | used[slip.display] | used[slip.display + 1]
        batch = min(set(range(len(taken) + 1)) - taken)
        planted[batch].append(slip)
        used[slip.display].add(batch)
    return list(planted.values())


def plant(batch: list[Slip], texts: dict[str, str], folder: Path) -> None:
    changed = dict(texts)
    for slip in sorted(batch, key=lambda slip: slip.start, reverse=True):
        file = slip.key[0]
        changed[file] = changed[file][: slip.start] + slip.text + changed[file][slip.end :]
    for file, text in changed.items():
        (folder / file).write_text(text, encoding="utf-8")


def compared(slip: Slip, before: dict[Key, Step], after: dict[Key, Step]) -> Trial | None:
    """None if the edit fell outside its step."""
    if slip.key not in after:
        print(f"  no step is left after a slip ({slip.kind}) at {before[slip.key].place}")
        return None
    if after[slip.key].written.latex == before[slip.key].written.latex:
        return None
    alarms = [
        "an unchanged step" if after[key].written.latex == old.written.latex else "the next link"
        for key, old in before.items()
        if old.written.display == slip.display and key != slip.key and key in after
        if after[key].outcome.status == "suspect" and old.outcome.status != "suspect"
    ]
    return Trial(slip, after[slip.key], tuple(alarms))


def show_progress(done: int, total: int) -> None:
    if done % PROGRESS_EVERY == 0 or done == total:
        print(f"  {done} of {total} steps judged", file=sys.stderr, flush=True)


def trials(paper: Path, untouched: Scan, jobs: int, every: int) -> Iterator[Trial]:
    before = keyed(untouched.steps, paper.parent)
    holding = {key: step.written.display for key, step in before.items() if step.outcome.status == "holds"}
    texts = {file: decoded((paper.parent / file).read_bytes()) for file in {key[0] for key in holding}}
    slips = [slip for key, display in holding.items() for slip in slips_in(texts[key[0]], key, display)]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "paper")
        shutil.copytree(paper.parent, folder, copy_function=shutil.copyfile)
        groups = batches(slips[::every])
        for number, batch in enumerate(groups, 1):
            print(f"batch {number} of {len(groups)}: {len(batch)} slips", file=sys.stderr, flush=True)
            plant(batch, texts, folder)
            displays = {slip.display for slip in batch}
            places = {
                (str(folder / file), line)
                for (file, line, _), step in before.items()
                if step.written.display in displays
            }
            changed = scan(folder / paper.name, jobs=jobs, only=places, progress=show_progress)
            after = keyed(changed.steps, folder)
            yield from filter(None, (compared(slip, before, after) for slip in batch))


def show_miss(trial: Trial) -> None:
    file, line, _ = trial.slip.key
    blessed = trial.status == "holds" and (trial.slip.in_equation or trial.refuted)
    status = "HOLDS, though it should not," if blessed else trial.status
    written, outcome = trial.step.written, trial.step.outcome
    print(f"  {status} after a slip ({trial.slip.kind}) at {file}:{line}: {outcome.reason}")
    print(f"    {written.statement or ' '.join(written.latex.split())}", flush=True)


def share(group: list[Trial]) -> str:
    statuses = Counter(trial.status for trial in group)
    found = statuses.pop("suspect", 0)
    return f"{found} of {len(group)} found ({found / max(len(group), 1):.0%}); the rest: {dict(statuses)}"


def show_totals(done: list[Trial]) -> None:
    inequalities = [trial for trial in done if not trial.slip.in_equation]
    equations = [trial for trial in done if trial.slip.in_equation]
    misfits = [trial for trial in equations if trial.is_misfit]
    named = sum("proved after one edit" in trial.step.outcome.reason for trial in misfits)
    print(f"slips in equations: {share(equations)}")
    print(f"  after which the shapes do not fit: {len(misfits)}, of which {named} have the edit named")
    print(f"  the others: {share([trial for trial in equations if not trial.is_misfit])}")
    print(f"slips in inequalities: {len(inequalities)} planted")
    print(f"  that are then refuted: {share([trial for trial in inequalities if trial.refuted])}")
    print(f"  that then do not hold: {share([trial for trial in inequalities if trial.status != 'holds'])}")
    # The next link starts from the changed side, so it may well be false too.
    alarms = Counter(alarm for trial in done for alarm in trial.alarms)
    print(
        f"other alarms in a slip's display: {alarms['the next link']} at the next link, "
        f"{alarms['an unchanged step']} at an unchanged step"
    )


def measure(paper: Path, jobs: int) -> Scan:
    started = time.monotonic()
    untouched = scan(paper, jobs=jobs, progress=show_progress)
    stop_workers()
    wall, cpu = time.monotonic() - started, sum(os.times()[:4])
    total, counts = len(untouched.steps), untouched.counts
    print(f"{total} steps in {len(untouched.displays)} displays, {wall:.0f} s, {cpu:.0f} CPU s: {counts}")
    print(f"read: {1 - counts['unread'] / max(total, 1):.0%}")
    for step in untouched.steps:
        if step.outcome.status == "suspect":
            remark = step.outcome.fix.edit if step.outcome.fix else step.outcome.reason
            print(f"  suspect at {step.place}: {step.written.statement}\n    {remark}")
    return untouched


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paper", type=Path)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--untouched", action="store_true", help="plant no slips")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="plant only every Nth slip")
    options = parser.parse_args()
    if options.every < 1:
        parser.error("--every needs a number that is 1 or more")

    try:
        untouched = measure(options.paper, options.jobs)
    except InputError as error:
        raise SystemExit(str(error)) from None
    if options.untouched:
        return
    done = []
    for trial in trials(options.paper, untouched, options.jobs, options.every):
        done.append(trial)
        if trial.status != "suspect":
            show_miss(trial)
    show_totals(done)


if __name__ == "__main__":
    main()
