"""Which proofs the kernel accepts without a hole, and what finding and replaying their witnesses costs.

python benchmarks/witnesses.py [ID ...]             the audit, or these claims of it
python benchmarks/witnesses.py FILE.jsonl [ID ...]  the true claims of a file with the keys id, claim, given, truth
python benchmarks/witnesses.py -c CLAIM [GIVEN ...]
With -v, every step is printed.
"""

import gc
import json
import sys
import time
from pathlib import Path

from verify.judging.finding_proofs import find_proof
from verify.judging.rechecking import Recheck
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.replay import replay_part
from verify.language.recursion import deep_recursion
from verify.prove.witnesses.certifying import lemma_problems
from verify.scripts.claims import Claim
from verify.scripts.loading import load

PROOFS = Path(__file__).parent.parent / "proofs"


def chosen_claims(words):
    if words[:1] == ["-c"]:
        return [Claim("claim", words[1], tuple(words[2:]))]
    if words and words[0].endswith(".jsonl"):
        cases = map(json.loads, Path(words.pop(0)).read_text().splitlines())
        true = (
            case | {"id": case.get("id", str(line))}
            for line, case in enumerate(cases, 1)
            if case["truth"] in (True, "true")
        )
        claims = [Claim(case["id"], case["claim"], tuple(case["given"])) for case in true]
    else:
        claims = [claim for claim in load([PROOFS]).claims if claim.expect in ("proved", "conditional")]
    return [claim for claim in claims if not words or claim.id in words]


@deep_recursion
def main(words):
    verbose = "-v" in words
    proved, whole, totals = 0, 0, [0.0, 0.0]
    for claim in chosen_claims([word for word in words if word != "-v"]):
        times = [time.process_time()]
        if not isinstance(found := find_proof(claim), Recheck):
            print(f"{claim.id}: not proved")
            continue
        part = found.part
        times.append(time.process_time())
        try:
            faults = [f"hole: {hole}" for hole in replay_part(part, lemma_problems(claim), Meter()).holes]
        except Rejected as error:
            faults = [f"REJECTED: {error}"]
        times.append(time.process_time())
        spans = [end - start for start, end in zip(times, times[1:], strict=False)]
        totals = [total + span for total, span in zip(totals, spans, strict=True)]
        proved, whole = proved + 1, whole + (not faults)
        print(f"{claim.id}: {len(part.steps)} steps;", " + ".join(f"{span:.2f}" for span in spans), "s")
        if verbose:
            print(*(f"   let {name} := {text}" for name, text in part.let), sep="\n")
            print(
                *(f"   {number}. {json.dumps(step)}" for number, step in enumerate(part.steps, 1)), sep="\n"
            )
        for fault in faults:
            print(f"    {fault[:200]}")
    print(f"{whole} of {proved} proofs have no hole")
    print("CPU seconds: search and first replay {:.1f}, kernel {:.1f}".format(*totals))


if __name__ == "__main__":
    gc.set_threshold(100_000)  # as in the workers that do this work
    main(sys.argv[1:])
