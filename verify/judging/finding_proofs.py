"""The calls that a worker makes for a proof's witnesses: find them, have the kernel replay them, tell them."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

from verify.errors import InputError
from verify.judging.far_refutations import has_limits
from verify.judging.narration.telling import holes_of, narrate
from verify.judging.rechecking import NoDerivation, Recheck, certificate_of
from verify.kernel.certificates import Part
from verify.kernel.premises import Line
from verify.kernel.refusals import Meter, OverLimit, Rejected
from verify.kernel.replay import Replayed, replay, replay_part
from verify.kernel.settled_terms import settle_fact
from verify.language.fact_terms import names_in, terms_of
from verify.language.printer import show
from verify.language.problem import build_problem, read_texts
from verify.language.recursion import deep_recursion
from verify.language.term_parts import is_binder
from verify.language.tree import (
    HOLDS,
    Apply,
    Definition,
    Fact,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    UnknownDeclaration,
    subterms,
)
from verify.numeric.evidence import Counterexample
from verify.prove.fast.proof import Proof, joined
from verify.prove.fast.vouching import FastProvers
from verify.prove.hints import CaseHint, Hints, Step, Use
from verify.prove.witnesses.certifying import certify, hints_of, lemma_problems, on_trust, side_conditions
from verify.prove.witnesses.hint_steps import is_domain
from verify.prove.witnesses.proving import Ceiling
from verify.prove.witnesses.refuting import certify_refutation
from verify.scripts.claims import Claim

_WORK_ON_NEEDS = 12_000


@deep_recursion
def find_proof(claim: Claim, effort: float = 1.0, *, seems_defined: bool = False) -> Recheck | NoDerivation:
    """With no side conditions if it can be done, and with a hole only where no witness is found."""
    plan, failure = hints_of(claim), None
    if not seems_defined and FastProvers(plan).see_contradiction():
        return NoDerivation("the givens contradict each other", contradictory=True)
    # Hints may show a claim to be defined where its givens alone do not, and so may a binder's range.
    if seems_defined or claim.using or has_limits(plan.problem):
        if isinstance(found := _attempt(claim, plan, (), effort), Recheck):
            return found
        failure = found
    needs = needs_of(claim, _WORK_ON_NEEDS * effort)
    return failure if failure and not needs else _attempt(claim, hints_of(claim, needs), needs, effort)


def _attempt(claim: Claim, plan: Hints, needs: tuple[str, ...], effort: float) -> Recheck | NoDerivation:
    fast = FastProvers(plan, effort)
    with suppress(OverLimit):
        if (part := certify(claim, plan, effort, needs, fast=fast)) and (
            found := _replayed(claim, part, plan, fast.proofs)
        ):
            return found
    if not fast.missed or is_domain(fast.missed):  # the kernel could not follow, as with an infinite limit
        return on_the_fast_provers_word(claim, effort, needs)
    return _failure(fast)


@deep_recursion
def on_the_fast_provers_word(
    claim: Claim, effort: float = 1.0, needs: tuple[str, ...] = ()
) -> Recheck | NoDerivation:
    """The whole claim as one hole."""
    plan = hints_of(claim, needs)
    fast = FastProvers(plan, effort)
    if not fast.vouch_for_links([step for step in plan.steps if not isinstance(step, CaseHint)]):
        return _failure(fast)
    whole = joined(*fast.proofs)
    steps, rules = tuple(whole.lines()), _rules(plan.steps, fast.proofs)
    return Recheck(on_trust(claim, needs), (claim.statement,), steps, rules, tuple(plan.lemmas))


def _failure(fast: FastProvers) -> NoDerivation:
    missed, problem = fast.missed, fast.problem
    if isinstance(missed, Use):
        lacking = problem.show(fast.hypothesis) if fast.hypothesis else "its hypotheses"
        return NoDerivation(f"{missed.name} does not apply: no method proves {lacking}")
    if missed is None or (missed in problem.links and not fast.can_read):
        return NoDerivation("no method proves it")
    return NoDerivation(
        f"no method proves {'the hint ' * (missed not in problem.links)}{problem.show(missed)}"
    )


@deep_recursion
def needs_of(claim: Claim, work: float) -> tuple[str, ...]:
    """Conditions under which the claim is defined, as far as they are found within this work."""
    with suppress(OverLimit, Rejected):
        return side_conditions(claim, hints_of(claim), Ceiling(work))
    return ()


@deep_recursion
def prove_given(claim: Claim, needs: tuple[str, ...], work: float) -> Recheck | None:
    """A proof with no hole under just these side conditions, in one attempt."""
    plan = hints_of(claim, needs)
    with suppress(OverLimit):
        part = certify(claim, plan, needs=needs, ceiling=Ceiling(work))
        return _replayed(claim, part, plan) if part else None
    return None


@deep_recursion
def refutation_certificate(claim: Claim, found: Counterexample) -> dict[str, Any]:
    """Raises Rejected, with the reason, where the kernel cannot confirm the counterexample."""
    certificate = certificate_of(certify_refutation(claim, found.point, found.link, found.along))
    replay(certificate)
    return certificate


def _replayed(claim: Claim, part: Part, plan: Hints, vouched: Sequence[Proof] = ()) -> Recheck | None:
    """`vouched` has the fast provers' proofs of the holes."""
    try:
        proof = replay_part(part, lemma_problems(claim), Meter())
    except OverLimit:
        raise
    except Rejected as error:
        return Recheck(on_trust(claim, part.needs), (claim.statement,), rejection=str(error))
    if not proof.ends:
        return None
    theorems, lemmas = (_named(proof.lines, kind) for kind in ("theorem", "lemma"))
    if proof.holes:  # the fast provers may have trusted more theorems there
        theorems = tuple(dict.fromkeys((*_rules(plan.steps, vouched), *theorems)))
    steps = narrate(proof, _hinted(plan.steps), _accounts(joined(*vouched)))
    return Recheck(part, holes_of(proof), steps, theorems, lemmas, _unused(proof))


def _rules(steps: Iterable[Step], vouched: Sequence[Proof]) -> tuple[str, ...]:
    hinted = (use.name for use in _flat(steps) if isinstance(use, Use) and use.is_rule)
    return tuple(dict.fromkeys((*hinted, *joined(*vouched).rules())))


def _flat(steps: Iterable[Step]) -> Iterator[Fact | Use]:
    for step in steps:
        yield from _flat(step.steps) if isinstance(step, CaseHint) else [step]


def _hinted(steps: Iterable[Step]) -> Iterator[Fact | str]:
    """The facts that the hints state, and the names of the theorems that they use."""
    for step in _flat(steps):
        with suppress(Rejected):
            yield step.name if isinstance(step, Use) else settle_fact(step)


def _accounts(whole: Proof) -> dict[Fact, Proof]:
    """How the fast provers showed each fact."""
    accounts = {}
    for step in whole.walk():
        with suppress(Rejected):
            if step.fact:
                accounts[settle_fact(step.fact)] = step
    return accounts


def _named(lines: Iterable[Line], kind: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(str(line.witness["name"]) for line in lines if line.kind == kind))


def _unused(proof: Replayed) -> tuple[str, ...]:
    """The givens that can all be dropped together. One that names something is used if that name is."""
    part = proof.part
    sources = {line.witness.get("source") for line in proof.lines}
    said = dict(zip(part.given, read_texts(part.statement, part.given)[1], strict=True))
    used = _with_names(proof, said, {text for text in said if text in sources})
    if proof.problem.is_about_unknowns and not _is_well_formed(proof, said, used):
        # A gradient needs a given that makes its function differentiable, even where no step cites that.
        classes = [text for text, items in said.items() if text not in used and any(map(_is_class, items))]
        for text in [*classes]:
            if _is_well_formed(proof, said, _with_names(proof, said, {*used, *classes} - {text})):
                classes.remove(text)
        used = _with_names(proof, said, {*used, *classes})
    return tuple(show(item) for text, items in said.items() if text not in used for item in items)


def _is_class(given: Given) -> bool:
    return isinstance(given, Property) and given.name == HOLDS and isinstance(given.term, Apply)


def _is_well_formed(proof: Replayed, said: dict[str, list[Given]], used: set[str]) -> bool:
    try:
        build_problem(proof.problem.statement, [item for text in said if text in used for item in said[text]])
    except InputError:
        return False
    return True


def _with_names(proof: Replayed, said: dict[str, list[Given]], used: set[str]) -> set[str]:
    """These givens, and those that say what the names in them and in the proof mean."""
    while True:
        stated = [proof.problem.statement, *(item for text in used for item in said[text])]
        terms = [term for item in stated for term in terms_of(item)]
        names = names_in(*(line.fact for line in proof.lines)).union(*(term.all_names for term in terms))
        limits = {part.bound[0] for part in subterms(*terms) if is_binder(part, "limit")}
        naming = {
            text for text, items in said.items() if any(_explains(item, names, limits) for item in items)
        }
        if naming <= used:
            return used
        used = used | naming


def _explains(given: Given, names: Container[str], limits: Container[str]) -> bool:
    """Whether it settles what one of these names means, as `n integer` does for the index of a limit."""
    match given:
        case Definition(name) | MatrixDeclaration(name) | UnknownDeclaration(name):
            return name in names
        case Property(Name(name), "integer" | "real" as kind):
            return name in limits or (name in names and (kind == "real" or name == "T"))
    return False
