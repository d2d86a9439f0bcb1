"""Which finders, laws and fast methods are needed: `python benchmarks/methods.py [NAME …]`.

It proves the audit and the true claims of the tests and the benchmarks, and notes the methods that succeed on the way.
Then it switches each method off in turn, and proves those claims again, the cheapest first, until one comes out weaker.
A method that is covered can go, but only one at a time: two may cover each other.
"""

from __future__ import annotations

import argparse
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import claims

from verify.judging.finding_proofs import find_proof
from verify.judging.rechecking import Recheck
from verify.judging.workers import Call, Failure, Task, core_count, perform
from verify.prove.fast.search import METHODS
from verify.prove.witnesses.toolbox import TOOLBOX
from verify.scripts.claims import Claim
from verify.scripts.loading import load

SECONDS = 60
Strength = tuple[bool, bool, int]  # whether it is proved, and with no hole; less its side conditions
Record = tuple[float, Strength, set[str]]  # the seconds, and the methods that succeeded


def name_of(method: Callable[..., Any]) -> str:
    return f"{method.__module__.rpartition('.')[2]}.{method.__name__}"


def attempt(claim: Claim, off: str = "") -> Record:
    used: set[str] = set()

    def finder(method: Callable[..., Any], *args: object) -> object:
        found = None if name_of(method) == off else method(*args)
        used.update([name_of(method)] if found else [])
        return found

    def law(method: Callable[..., Any], *args: object) -> Any:
        for line in () if name_of(method) == off else method(*args):
            used.add(name_of(method))
            yield line

    toolbox = replace(
        TOOLBOX,
        finders=[(tier, partial(finder, method)) for tier, method in TOOLBOX.finders],
        laws=[partial(law, method) for method in TOOLBOX.laws],
        bounds=[partial(law, method) for method in TOOLBOX.bounds],
    )
    methods = [replace(method, run=partial(finder, method.run)) for method in METHODS]
    started = time.process_time()
    with (
        patch("verify.prove.witnesses.certifying.TOOLBOX", toolbox),
        patch("verify.prove.fast.vouching.METHODS", methods),
    ):
        proof = find_proof(claim, seems_defined=True)
    is_proved = isinstance(proof, Recheck)
    strength = (True, not proof.holes, -len(proof.part.needs)) if is_proved else (False, False, 0)
    return time.process_time() - started, strength, used


def recorded(claim: Claim, off: str = "") -> Task[Record]:
    answer = yield Call(partial(attempt, claim, off), SECONDS)
    if isinstance(answer.value, Failure) and answer.value.bug:
        raise SystemExit(answer.value.bug)
    return (SECONDS, (False, False, 0), set()) if isinstance(answer.value, Failure) else answer.value


def verdict_on(name: str, users: list[tuple[Strength, Claim]]) -> Task[str]:
    for strength, claim in users:
        if (yield from recorded(claim, name))[1] < strength:
            return f"{name:48} needed by {claim.statement[:70]}"
    return f"{name:48} " + (f"COVERED in all {len(users)} proofs" if users else "UNUSED")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="parts of the methods' names; all by default")
    parser.add_argument("--every", type=int, default=1, metavar="N", help="take only every Nth claim")
    options = parser.parse_args()
    files = sorted(Path(__file__).parent.rglob("*.jsonl"))
    cases = [*claims.tested_cases(), *(case for path in files for case in claims.cases_in(path))]
    audit = [claim for claim in load().claims if claim.expect in ("proved", "conditional")]
    chosen = [*audit, *(case.claim for case in cases if case.truth is True)][:: options.every]

    users = defaultdict(list)
    records = perform(map(recorded, chosen), core_count())
    for index, (_, strength, used) in sorted(records, key=lambda pair: pair[1][0]):
        for name in used if strength[0] else ():
            users[name].append((strength, chosen[index]))
    every = [*(finder for _, finder in TOOLBOX.finders), *TOOLBOX.laws, *TOOLBOX.bounds]
    names = [name_of(method) for method in (*every, *(method.run for method in METHODS))]
    names = [name for name in names if not options.names or any(part in name for part in options.names)]
    for _, line in perform((verdict_on(name, users[name]) for name in names), core_count()):
        print(line, flush=True)


if __name__ == "__main__":
    import methods  # a worker finds a function by the name of its module

    methods.main()
