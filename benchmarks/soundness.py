"""Try to get a false claim proved: `python benchmarks/soundness.py --count 5000`.

The provers run alone, on seeded mutants of every true claim in the tests and the audit, and on generated
statements. Whatever they prove is then attacked numerically; a counterexample is a fault, and the exit code is 1.
"""

from __future__ import annotations

import argparse
import random
import sys
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import islice
from unittest.mock import patch

from claims import tested_cases

from verify.errors import InputError
from verify.judging.finding_proofs import find_proof
from verify.judging.rechecking import Recheck
from verify.judging.workers import Call, Failure, Task, core_count, perform
from verify.language.edits import single_edits
from verify.language.printer import show
from verify.language.problem import read_givens, read_problem, read_statement
from verify.language.recursion import deep_recursion
from verify.language.tree import Chain, Property
from verify.numeric.attack import attack
from verify.scripts.claims import Claim
from verify.scripts.loading import load

_SECONDS = 60  # a backstop for one claim
_SWAPS = {"<": "<=", ">": ">=", "<=": "<", ">=": ">"}

_NUMBERS = (
    ["x", "y", "n", "0", "1", "2", "1/2", "pi"],
    "({} + {});({} - {});({}*{});({}/{});({})^2;({})^n;({})^({});abs({});sqrt({});exp({});log({});sin({});cos({});"
    "floor({});min({}, {});sum(k*{}, k, 1, n);prod({}, k, 2, n);binomial(n, 2)*{};delta({}, {})",
    ["x > 0", "x >= 0", "0 < x < 1", "x <= y", "y < 0", "n >= 0", "n >= 1", "x*y == 1", "x^2 + y^2 <= 1"],
)
_MATRICES = (
    ["A", "B", "A", "B", "I(n)", "ones(n, n)", "(u*u^T)", "matrix(n, n, i, j, min(i, j))"],
    "({} + {});({} - {});({}*{});({}*{});({})^T;({})^-1;({})^2;tril({});diagonal({});(x*{})",
    ["A symmetric", "B symmetric", "A invertible", "A positive definite", "B positive semidefinite"]
    + ["A orthogonal", "A lower triangular", "A*B == B*A", "A*A == A", "0 < x < 1", "n >= 2"],
)
_MEASURES = ["{}", "trace({})", "det({})", "norm({})", "frobenius({})", "rho({})", "u^T*{}*u", "eig({})"]


@cache
def true_claims() -> list[Claim]:
    tested = [case.claim for case in tested_cases()]
    return tested + [claim for claim in load().claims if claim.expect != "refuted"]


def mutant(claim: Claim, rng: random.Random) -> Claim:
    """One edit of the statement or of a given, or one given less. The hints stay: they are attacked too."""
    facts = [text for text in claim.given if isinstance(read_givens(text)[0], Chain | Property)]
    if not facts or rng.random() < 0.55:
        return replace(claim, statement=_edited(claim.statement, rng))
    chosen = rng.choice(facts)
    instead = [] if rng.random() < 0.5 or len(read_givens(chosen)) > 1 else [_edited(chosen, rng)]
    return replace(claim, given=tuple(text for text in claim.given if text != chosen) + tuple(instead))


def _edited(text: str, rng: random.Random) -> str:
    statement = read_statement(text)
    options = [edited for _, edited in islice(single_edits(statement), 300)]
    if isinstance(statement, Chain) and rng.random() < 0.25:
        options = [Chain(statement.terms, tuple(_SWAPS.get(op, rng.choice("<>")) for op in statement.ops))]
    return show(rng.choice(options or [statement]))


def generated(rng: random.Random) -> Claim:
    """Two random expressions that differ in one part, so that many are nearly equal."""
    matrices = rng.random() < 0.45
    leaves, forms, givens = _MATRICES if matrices else _NUMBERS

    def expression(depth: int, hole: str = "") -> str:
        if not depth:
            return hole or rng.choice(leaves)
        form = rng.choice(forms.split(";"))
        parts = [expression(rng.randrange(depth)) for _ in range(form.count("{}") - 1)]
        parts.insert(rng.randrange(len(parts) + 1), expression(depth - 1, hole))
        return form.format(*parts)

    frame = (rng.choice(_MEASURES) if matrices else "{}").format(expression(rng.randrange(3), "@"))
    left, right = (frame.replace("@", expression(rng.randrange(3))) for _ in range(2))
    scalar = not matrices or frame.startswith(("trace", "det", "norm", "frobenius", "rho", "u^T"))
    op = rng.choice(["==", "<=", "<", ">=", "!="]) if scalar else "=="
    declared = ["A matrix(n, n)", "B matrix(n, n)", "u matrix(n, 1)"] if matrices else ["n integer"]
    return Claim("generated", f"{left} {op} {right}", (*declared, *rng.sample(givens, rng.randrange(4))))


def candidates(seed: int) -> Iterator[Claim]:
    """Distinct readable claims without end: three mutants to one generated, taking the true claims in turn."""
    rng, originals, seen = random.Random(seed), true_claims(), set()
    while True:
        for index, original in enumerate(rng.sample(originals, len(originals))):
            for claim in [mutant(original, rng)] + [generated(rng)] * (index % 3 == 0):
                key = claim.statement, claim.given
                if key not in seen and claim != original and _readable(claim):
                    seen.add(key)
                    yield claim


def _readable(claim: Claim) -> bool:
    try:
        read_problem(claim.statement, claim.given)
    except InputError:
        return False
    return True


@deep_recursion
def outcome(claim: Claim, effort: float) -> str:
    """What became of one claim; a fault starts with UNSOUND."""
    problem = read_problem(claim.statement, claim.given)
    try:
        # The provers drop a goal that fails at a few sample points, which would hide a faulty method.
        with patch("verify.prove.fast.probes.plausible", return_value=True):
            proof = find_proof(claim, effort)
    except InputError:
        return "its hints no longer fit"
    if isinstance(proof, Recheck):
        problem = read_problem(claim.statement, (*claim.given, *proof.part.needs))
    found = attack(problem, thorough=isinstance(proof, Recheck) and not problem.is_about_unknowns)
    if not isinstance(proof, Recheck):
        if proof.contradictory and found.admissible:
            return "UNSOUND: the givens were called contradictory"
        return "false, and not proved" if found.counterexample else "neither proved nor refuted"
    if proof.rejection:
        return f"UNSOUND: the kernel rejects {proof.rejection}"
    if found.counterexample:
        return f"UNSOUND: false at {found.counterexample.point}"
    if found.undefined_at is not None:
        return f"UNSOUND: undefined at {found.undefined_at}"
    return "proved, and no counterexample found"


def _judged(claim: Claim, effort: float) -> Task[tuple[Claim, str]]:
    answer = yield Call(partial(outcome, claim, effort), _SECONDS)
    if isinstance(answer.value, Failure):
        return claim, f"CRASHED: {answer.value.bug}" if answer.value.bug else answer.value.reason
    return claim, str(answer.value)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--effort", type=float, default=0.1, help="the share of the usual search for a proof")
    parser.add_argument("--jobs", type=int, default=core_count())
    options = parser.parse_args()
    started, counts = time.monotonic(), Counter[str]()
    tasks = (_judged(claim, options.effort) for claim in islice(candidates(options.seed), options.count))
    for _, (claim, result) in perform(tasks, options.jobs):
        counts[result.split(":")[0]] += 1
        if result.startswith(("UNSOUND", "CRASHED", "ran out")):
            print(f"{result}\n  {claim.statement}\n  given {list(claim.given)}", flush=True)
        if counts.total() % 250 == 0:
            print(f"{counts.total()} of {options.count}", file=sys.stderr, flush=True)
    for result, count in counts.most_common():
        print(f"{count:6}  {result}")
    print(f"{counts.total():6}  in all, in {time.monotonic() - started:.0f} s")
    return 1 if counts["UNSOUND"] or counts["CRASHED"] else 0


if __name__ == "__main__":
    import soundness  # a worker that is spawned finds a function only by the name of its module

    raise SystemExit(soundness.main())
