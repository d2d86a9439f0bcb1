"""Try to get a false certificate accepted: `python benchmarks/forgeries.py --count 50000`.

Real certificates are mutated, statement and witnesses together, and replayed. Whatever the kernel then accepts that
is new, a whole claim or a single step, is attacked numerically. A counterexample is a fault, and the exit code is 1.
"""

from __future__ import annotations

import argparse
import json
import random
import re
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from pathlib import Path
from unittest.mock import patch

from claims import cases_in
from soundness import true_claims

from verify.errors import InputError
from verify.judging.workers import Call, Failure, Task, core_count, perform
from verify.kernel import replay as kernel
from verify.kernel.certificates import Part, parsed, parts_of
from verify.kernel.kinds import HOLE, KINDS
from verify.kernel.premises import Line
from verify.kernel.quantifier_steps import quantifier, said_at
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.settled_terms import DEFINED, TENDS
from verify.language.definedness import conditions
from verify.language.fact_terms import as_term, joined, sides
from verify.language.printer import show
from verify.language.problem import Problem, read_problem
from verify.language.recursion import deep_recursion
from verify.language.tree import (
    CONNECTIVES,
    FLIPPED,
    HOLDS,
    OUTCOME,
    ZERO,
    Apply,
    Fact,
    MatrixDeclaration,
    MatrixName,
    Property,
    Relation,
    Term,
    Unknown,
    UnknownDeclaration,
    children,
    subterms,
)
from verify.language.unknowns import FACTS
from verify.numeric.attack import attack
from verify.prove.witnesses.certifying import certify, lemma_problems
from verify.scripts.claims import Claim

STORED = Path(__file__).parent.parent / "tests" / "stored"
_SECONDS = 600  # a backstop for one batch
_EFFORT = 0.05  # of the search for the originals
_MAX_STEPS = 150  # longer certificates would take most of the time
_TOKEN = re.compile(r"\d+(?:\.\d+)?|[A-Za-z_]\w*|[<>=!]=|[-+*/<>]")
_FAMILIES = """
    + -; * /; < <= > >= == !=; sin cos; exp log; min max; floor ceil; sqrt abs; sum prod; tril diagonal; ones zeros;
    norm frobenius rho trace; lambda_min lambda_max; definite semidefinite; lower upper; positive nonnegative;
    symmetric invertible orthogonal; integer real; convex differentiable; smooth lipschitz
"""
_ALIKE = [family.split() for family in _FAMILIES.split(";")]
_UNTRIED = "accepted in whole or in part, and what is new could be tried at no point"
_KEPT = ("kind", "name", "source")  # fields that hold no formula


@dataclass(frozen=True)
class Original:
    part: Part
    lemmas: Mapping[str, Problem]  # these are true, and are left alone


@deep_recursion
def original(claim: Claim) -> Original | None:
    part = certify(claim, effort=_EFFORT)
    return Original(part, lemma_problems(claim)) if part and len(part.steps) <= _MAX_STEPS else None


def stored(path: Path) -> Original | None:
    *lemmas, part = parts_of(parsed(path.read_bytes()))
    is_usable = not (lemmas or part.refutes) and len(part.steps) <= _MAX_STEPS
    return Original(part, {}) if is_usable else None


def _edited(value: object, edit: Callable[[str], str]) -> object:
    if isinstance(value, dict):
        return {key: part if key in _KEPT else _edited(part, edit) for key, part in value.items()}
    if isinstance(value, list | tuple):
        return type(value)(_edited(part, edit) for part in value)
    return edit(value) if isinstance(value, str) else value


def _other_token(token: str, text: str, rng: random.Random) -> str:
    if token[0].isdigit():
        return rng.choice(
            ["0", "1", "2", "3", f"({token} + 1)", f"({token} - 1)", f"({token}/2)", f"(-{token})"]
        )
    names = [word for word in _TOKEN.findall(text) if word[0].isalpha() and len(word) < 3]
    family = next((family for family in _ALIKE if token in family), [*names, f"(-{token})", f"({token} + 1)"])
    return rng.choice([other for other in family if other != token])


def _edit_of(text: str, rng: random.Random) -> Callable[[str], str]:
    """One token of the text is changed, wherever it stands among the same neighbours."""
    tokens = list(_TOKEN.finditer(text)) or list(_TOKEN.finditer("1"))
    place, reach = rng.randrange(len(tokens)), rng.choice([0, 1, 2, 5, 50])
    token, first, last = tokens[place], tokens[max(0, place - reach)], tokens[: place + reach + 1][-1]
    before, after = text[first.start() : token.start()], text[token.end() : last.end()]
    pattern = rf"(?<![\w.]){re.escape(before + token[0] + after)}(?![\w.=])"
    changed = before + _other_token(token[0], text, rng) + after
    return partial(re.sub, pattern, lambda _: changed)


def _unsourced(steps: list) -> list:
    return [step | {"witness": {}} if step["kind"] == "given" else step for step in steps]


def all_through(part: Part, rng: random.Random) -> Part:
    text = rng.choice(
        [part.statement, *rng.sample(part.given, min(1, len(part.given))), rng.choice(part.steps)["fact"]]
    )
    texts = (part.statement, part.given, part.let, _unsourced(part.steps))
    statement, given, let, steps = _edited(texts, _edit_of(text, rng))
    return replace(part, statement=statement, given=given, let=let, steps=steps)


def _some_place(part: Part, rng: random.Random) -> int:
    """Each kind of step is as likely, or the rare ones would hardly be met."""
    kind = rng.choice(sorted({step["kind"] for step in part.steps}))
    return rng.choice([place for place, step in enumerate(part.steps) if step["kind"] == kind])


def in_one_step(part: Part, rng: random.Random) -> Part:
    """Its fact and its witness together, and perhaps the steps that lead to it."""
    end = _some_place(part, rng)
    start, edit = rng.choice([end, end, 0]), _edit_of(part.steps[end]["fact"], rng)
    return replace(
        part, steps=[*part.steps[:start], *_edited(part.steps[start : end + 1], edit), *part.steps[end + 1 :]]
    )


def without_a_given(part: Part, rng: random.Random) -> Part:
    """The steps that took it now assume it, or call it evident."""
    dropped = rng.choice(part.given or [""])
    instead = {"kind": rng.choice(["given", "assume", "evident"]), "witness": {}}
    steps = [
        step | instead if step.get("witness", {}).get("source") == dropped else step for step in part.steps
    ]
    return replace(part, given=tuple(text for text in part.given if text != dropped), steps=steps)


def without_a_premise(part: Part, rng: random.Random) -> Part:
    """A fact that a step uses is assumed instead, and says less or nothing: its rule must miss what it needs."""
    place = rng.choice([used for step in part.steps[:-1] for used in step.get("uses", ())] or [1]) - 1
    old = part.steps[place]["fact"]
    fact = rng.choice(["0 == 0", _edit_of(old, rng)(old), re.sub("([<>]) ", r"\1= ", old)])
    return replace(
        part, steps=[*part.steps[:place], {"fact": fact, "kind": "assume"}, *part.steps[place + 1 :]]
    )


def rewired(part: Part, rng: random.Random) -> Part:
    steps = json.loads(json.dumps(part.steps))
    step, other = rng.choice(steps), rng.choice(steps)
    cited = step.get(rng.choice(["uses", "discharges"])) or step.setdefault("uses", [1])
    match rng.randrange(5):
        case 0:
            cited.pop(rng.randrange(len(cited)))
        case 1:
            cited[rng.randrange(len(cited))] = rng.randint(0, len(steps))
        case 2:
            step["kind"] = rng.choice([kind for kind in KINDS if kind != HOLE])
        case 3:
            step["fact"] = other["fact"]
        case 4:
            step["witness"] = other.get("witness", {})
    return replace(part, steps=steps)


MUTATIONS = (
    [all_through] * 3 + [in_one_step] * 3 + [without_a_premise] * 2 + [rewired] * 2 + [without_a_given]
)


def replayed(part: Part, lemmas: Mapping[str, Problem]) -> tuple[list[Line], bool]:
    """The steps that stand, up to the first that does not, and whether the claim does."""
    lines: list[Line] = []
    check = kernel._line

    def recording(*arguments):
        lines.append(check(*arguments))
        return lines[-1]

    with patch.object(kernel, "_line", recording), suppress(Rejected):
        return lines, not kernel.replay_part(part, lemmas, Meter()).holes
    return lines, False


def _in_the_language(fact: Fact) -> list[Fact]:
    """Facts that a user can write, and that together say this one. What holds at an outcome now holds surely."""
    if whole := quantifier(fact):
        inner = _in_the_language(said_at(fact, whole))
        if whole.bound == (OUTCOME.name,):
            return inner
        return [Property(replace(whole, body=as_term(said)), HOLDS) for said in inner]
    if not (isinstance(fact, Property) and fact.name == DEFINED):
        return [fact]
    term, op = fact.term, getattr(fact.term, "op", "")
    if op in CONNECTIVES:  # it is defined just where this is
        return [Property(joined("or", term, as_term(Relation("==", ZERO, ZERO))), HOLDS)]
    if not (op in (*FLIPPED, *FACTS, "independent") or op.startswith("is ")):
        return [Relation("==", term, term)]
    parts = children(term.body if op == "independent" else term)
    return [*conditions(term)[0], *(Relation("==", x, x) for x in parts if not isinstance(x, Unknown))]


def _declarations(term: Term) -> Iterator[str]:
    match term:
        case MatrixName(name, rows, columns):
            yield show(MatrixDeclaration(name, rows, columns))
        case Unknown(name, kind, size):
            yield show(UnknownDeclaration(name, kind, size))
        # The language has these terms only for functions of a class.
        case Apply("grad", (function, _)):
            yield f"{show(function)} differentiable"
        case Apply("prox", (function, _, _)) | Apply("subgradient", (_, function, _)):
            yield f"{show(function)} convex"


def _as_claims(line: Line) -> list[tuple[str, list[str]]]:
    def texts(*facts: Fact) -> list[str]:
        return [show(said).replace(f" {TENDS} ", " == ") for fact in facts for said in _in_the_language(fact)]

    terms = subterms(*(side for fact in (line.fact, *line.assumptions) for side in sides(fact)))
    given = [
        *sorted({text for term in terms for text in _declarations(term)}),
        *sorted(texts(*line.assumptions)),
    ]
    return [(statement, given) for statement in texts(line.fact)]


def _fault(statement: str, given: Iterable[str], *, must_be_defined: bool) -> str:
    """Nothing, if it was attacked and stood."""
    try:
        found = attack(read_problem(statement, given), thorough=False)
    except InputError:
        return _UNTRIED
    if found.counterexample:
        return f"UNSOUND: {statement} given {list(given)} is false at {found.counterexample.point}"
    if must_be_defined and found.undefined_at is not None:
        return f"UNSOUND: {statement} given {list(given)} is undefined at {found.undefined_at}"
    return "" if found.points else _UNTRIED


@deep_recursion
def outcomes(source: Original, seed: str, count: int) -> list[str]:
    """What became of that many distinct mutants, or of as many as were found."""
    return [*islice(fates(source, seed, 10 * count), count)]


def fates(source: Original, seed: str, draws: int) -> Iterator[str]:
    """Of one distinct mutant after another. A fault starts with UNSOUND."""
    rng, part = random.Random(seed), source.part
    true = {(line.fact, line.assumptions) for line in replayed(part, source.lemmas)[0]}
    seen = {repr(part)}
    for _ in range(draws):
        mutant = rng.choice(MUTATIONS)(part, rng)
        if repr(mutant) in seen:
            continue
        seen.add(repr(mutant))
        lines, is_accepted = replayed(mutant, source.lemmas)
        new = [x for x in lines if (x.fact, x.assumptions) not in true and x.fact not in x.assumptions][-2:]
        true.update((line.fact, line.assumptions) for line in new)
        faults = [
            _fault(*claim, must_be_defined=getattr(line.fact, "name", "") == DEFINED)
            for line in new
            for claim in _as_claims(line)
        ]
        if is_accepted and (mutant.statement, mutant.given) != (part.statement, part.given):
            faults.append(_fault(mutant.statement, mutant.given, must_be_defined=True))
            outcome = "accepted with another claim, and no counterexample found"
        elif is_accepted:
            outcome = "accepted with the same claim"
        else:
            outcome = "rejected after new steps, and no counterexample found" if new else "rejected"
        if faults and all(fault == _UNTRIED for fault in faults):
            outcome = _UNTRIED
        yield next((fault for fault in faults if fault.startswith("UNSOUND")), outcome)


def _is_about_unknowns(claim: Claim | Part) -> bool:
    return read_problem(claim.statement, claim.given).is_about_unknowns


def _called(function: Callable[[], object]) -> Task[object]:
    return (yield Call(function, _SECONDS)).value


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=50_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", type=int, default=core_count())
    parser.add_argument("--unknowns", action="store_true", help="only claims with an unknown or a 'for all'")
    parser.add_argument("--claims", type=Path, nargs="+", help="only the true claims of these .jsonl files")
    options = parser.parse_args()
    started, counts = time.monotonic(), Counter[str]()
    claims = [claim for claim in true_claims() if claim.expect != "checked"]
    sources = [*filter(None, map(stored, sorted(STORED.glob("*.json"))))]
    if options.claims:
        claims = [case.claim for path in options.claims for case in cases_in(path) if case.truth is True]
        claims, sources = (
            random.Random(options.seed).sample(claims, min(len(claims), options.count // 40)),
            [],
        )
    if options.unknowns:
        claims = [claim for claim in claims if _is_about_unknowns(claim)]
        sources = [source for source in sources if _is_about_unknowns(source.part)]
    found = sorted(perform((_called(partial(original, claim)) for claim in claims), options.jobs))
    sources += [source for _, source in found if isinstance(source, Original)]
    kinds = {step["kind"] for source in sources for step in source.part.steps}
    print(
        f"{len(sources)} certificates; kinds of step in none of them: {sorted(KINDS.keys() - kinds - {HOLE})}"
    )
    share = -(
        -options.count * 21 // (20 * len(sources))
    )  # a short certificate may have fewer distinct mutants
    tasks = (
        _called(partial(outcomes, source, f"{options.seed} {k}", share)) for k, source in enumerate(sources)
    )
    for place, batch in perform(tasks, options.jobs):
        for result in [f"CRASHED: {batch.bug or batch.reason}"] if isinstance(batch, Failure) else batch:
            counts[result.split(":")[0]] += 1
            if result.startswith(("UNSOUND", "CRASHED")):
                print(f"{sources[place].part.id}: {result}", flush=True)
        if place % 50 == 0:
            print(f"{counts.total()} of {options.count}", file=sys.stderr, flush=True)
    for result, count in counts.most_common():
        print(f"{count:6}  {result}")
    print(f"{counts.total():6}  in all, in {time.monotonic() - started:.0f} s")
    return 1 if counts["UNSOUND"] or counts["CRASHED"] else 0


if __name__ == "__main__":
    import forgeries  # a worker that is spawned finds a function only by the name of its module

    raise SystemExit(forgeries.main())
