"""Exports every proof as a script, and counts the checks that SymPy and mpmath do not confirm.

python benchmarks/derivations.py FOLDER [ID ...]             the audit, or these claims of it
python benchmarks/derivations.py FOLDER FILE.jsonl [ID ...]  the true claims of a file, as for witnesses.py
The scripts are written to FOLDER.
"""

import sys
import time
from dataclasses import replace
from pathlib import Path

from witnesses import PROOFS, chosen_claims

from verify.judging.runner import judge_claims, run_audit
from verify.report.exporting import exported
from verify.report.standalone.rehearsal import NOT_CONFIRMED
from verify.scripts.loading import load


def proved(words):
    is_file = any(word.endswith(".jsonl") for word in words)
    claims = chosen_claims(words)
    if is_file:
        results = judge_claims(claims).values()
    else:
        results = run_audit(replace(load([PROOFS]), claims=tuple(claims), findings=(), remarks=())).results
    return [result for result in results if result.recheck]


def main(folder, *words):
    Path(folder).mkdir(parents=True, exist_ok=True)
    results, whole = proved(list(words)), 0
    for result in results:
        started = time.monotonic()
        text = exported(result, "py").decode()
        Path(folder, f"{result.id}.py").write_text(text)
        lines = text.split("\n")
        identities, points, failures = (
            sum(line.startswith(start) for line in lines)
            for start in ("assert", "check(", f"# {NOT_CONFIRMED}")
        )
        whole += not failures
        counts = (
            f"{len(lines)} lines, {identities} asserts, {points} points, {time.monotonic() - started:.1f} s"
        )
        print(f"{result.id}: {counts}" + f"; {failures} {NOT_CONFIRMED}" * bool(failures), flush=True)
    print(f"every check passes in {whole} of {len(results)} scripts")


if __name__ == "__main__":
    main(*sys.argv[1:])
