"""Verdicts and times on general claims, with no hints: `python benchmarks/claims.py [FILE.jsonl …]`.

With no file it takes the true claims of tests/prove. A file has one JSON object a line, with `claim`, `given`,
`kind` and `truth` (true, false or "undefined"). The exit code is 1 if a verdict is wrong.
"""

from __future__ import annotations

import argparse
import json
import runpy
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median

import baseline

from verify.judging.runner import judge_claims
from verify.judging.workers import Call, Failure, Task, core_count, perform
from verify.scripts.claims import Claim

TESTS = Path(__file__).parent.parent / "tests" / "prove"
SECONDS = 20
_HOLED = "proved with a hole"
_WRONG = {
    True: {"refuted"},
    False: {"proved", _HOLED, "conditional"},
    "undefined": {"proved", _HOLED, "refuted"},
}

Outcome = tuple[str, float]  # a verdict, and the seconds that it took


@dataclass(frozen=True)
class Case:
    claim: Claim
    kind: str
    truth: bool | str


def _listed(given: str | list[str]) -> tuple[str, ...]:
    return tuple(filter(None, given.split("; ")) if isinstance(given, str) else given)


def tested_cases() -> list[Case]:
    return [
        Case(Claim(f"{path.stem}-{index}", statement, _listed(given)), path.stem.removeprefix("test_"), True)
        for path in sorted(TESTS.rglob("test_*.py"))
        if "\nTRUE = " in path.read_text(encoding="utf-8")
        for index, (statement, given) in enumerate(runpy.run_path(str(path))["TRUE"])
    ]


def cases_in(path: Path) -> list[Case]:
    rows = map(json.loads, path.read_text(encoding="utf-8").splitlines())
    return [
        Case(
            Claim(f"{path.stem}-{index}", row["claim"], tuple(row["given"])),
            row.get("kind", "other"),
            row["truth"],
        )
        for index, row in enumerate(rows, 1)
    ]


def ours(cases: list[Case]) -> list[Outcome]:
    results = judge_claims([case.claim for case in cases], timeout=SECONDS)
    ordered = [results[case.claim.id] for case in cases]
    return [(_HOLED if r.verdict == "proved" and r.holes else r.verdict, r.seconds) for r in ordered]


def plain(cases: list[Case]) -> list[Outcome]:
    def judged(claim: Claim) -> Task[Outcome]:
        answer = yield Call(partial(baseline.verdict, claim), SECONDS)
        return "undecided" if isinstance(answer.value, Failure) else answer.value, answer.seconds

    return [outcome for _, outcome in sorted(perform((judged(case.claim) for case in cases), core_count()))]


def summary(judged: Iterable[tuple[Case, Outcome]]) -> str:
    pairs = list(judged)
    true, false = (
        [verdict for case, (verdict, _) in pairs if case.truth is truth] for truth in (True, False)
    )
    wrong = sum(verdict in _WRONG[case.truth] for case, (verdict, _) in pairs)
    seconds = [seconds for _, (_, seconds) in pairs]
    return (
        f"{true.count('proved') + true.count(_HOLED)}/{len(true)} proved ({true.count(_HOLED)} with a hole), "
        f"{false.count('refuted')}/{len(false)} refuted, {wrong} wrong, "
        f"median {median(seconds):.2f} s, longest {max(seconds):.1f} s"
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path)
    parser.add_argument("--baseline", action="store_true", help="also run the plain SymPy and z3 script")
    options = parser.parse_args()
    cases = [case for path in options.files for case in cases_in(path)] or tested_cases()
    judged = list(zip(cases, ours(cases), strict=True))
    by_kind = defaultdict(list)
    for case, (verdict, seconds) in judged:
        by_kind[case.kind].append((case, (verdict, seconds)))
        if case.truth != "undefined" and verdict != ("proved" if case.truth else "refuted"):
            print(
                f"{verdict}, and {str(case.truth).lower()}: {case.claim.statement}  {list(case.claim.given)}"
            )
    for kind, pairs in by_kind.items():
        print(f"{kind:24} {summary(pairs)}")
    print(f"{'in all':24} {summary(judged)}")
    if options.baseline:
        print(f"{'plain SymPy and z3':24} {summary(zip(cases, plain(cases), strict=True))}")
    return int(any(verdict in _WRONG[case.truth] for case, (verdict, _) in judged))


if __name__ == "__main__":
    raise SystemExit(main())
