"""Our verdicts on PEPit's examples, beside its numbers: `python benchmarks/against_pepit.py [WORD …]`.

It prints a table for docs/methods.md, or the rows whose titles hold one of the words. It needs the extra `benchmarks`.
Run it on an idle machine. The exit code is 1 if a verdict is wrong.
"""

from __future__ import annotations

import sys
import time
from importlib import import_module
from statistics import median

from restated_examples import EXAMPLES, Example

from verify.judging.runner import judge_claims
from verify.scripts.claims import Claim

SECONDS = 20
BETTER = "0.99*"
HEADINGS = [
    "example",
    "rate",
    "verdict",
    "s",
    "0.99 × rate",
    "s",
    "PEPit at",
    "its number",
    "rate there",
    "s",
]
_SYMBOLS = {"gamma": "t", "mu": "μ", "epsilon": "ε", "lam": "λ", "v": "σ"}


def ours(example: Example, factor: str = "") -> tuple[str, float]:
    claim = Claim("claim", example.claim.format(c=factor), tuple(example.given))
    result = judge_claims([claim], timeout=SECONDS)[claim.id]
    return result.verdict + " with a hole" * (
        result.verdict == "proved" and bool(result.holes)
    ), result.seconds


def theirs(example: Example) -> tuple[float, float, float]:
    """PEPit's number, the known rate at the same point, and the seconds."""
    module = import_module(f"PEPit.examples.{example.module}")
    [solve] = [function for name, function in vars(module).items() if name.startswith("wc_")]
    start = time.perf_counter()
    number, rate = solve(**example.point, solver="CLARABEL", verbose=-1)
    return number, rate, time.perf_counter() - start


def print_row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def main(words: list[str]) -> int:
    chosen = [example for example in EXAMPLES if not words or any(word in example.title for word in words)]
    theirs(EXAMPLES[0])  # neither side is charged for its imports
    ours(EXAMPLES[3])
    print_row(*HEADINGS)
    print("|---" * len(HEADINGS) + "|")
    rates, betters, times = [], [], []
    for example in chosen:
        verdict, seconds = ours(example)
        better, better_seconds = ours(example, BETTER) if example.is_tight else ("not tight", 0)
        number, rate, their_seconds = theirs(example)
        print_row(
            example.title,
            example.rate,
            verdict,
            f"{seconds:.1f}",
            better,
            f"{better_seconds:.1f}" * example.is_tight,
            ", ".join(f"{_SYMBOLS.get(name, name)}={value:.3g}" for name, value in example.point.items()),
            *(f"{round(value, 5) + 0.0:.5f}" for value in (number, rate)),
            f"{their_seconds:.2f}",
        )
        rates.append(verdict)
        betters += [better] * example.is_tight
        times.append((seconds, their_seconds))
    our_median, their_median = map(median, zip(*times, strict=True))
    print(
        f"\nOf {len(rates)} rates, {rates.count('proved')} are proved. "
        f"Of {len(betters)} better constants, "
        f"{betters.count('refuted')} are refuted.\n"
        f"The median rate takes {our_median:.1f} s here, and {their_median:.2f} s in PEPit."
    )
    return int(
        "refuted" in rates or any(verdict.startswith(("proved", "conditional")) for verdict in betters)
    )


if __name__ == "__main__":
    raise SystemExit(main(sys.argv[1:]))
