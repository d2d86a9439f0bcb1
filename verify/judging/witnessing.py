"""The calls that a worker makes for a proof's witnesses: find them, have the kernel replay them, tell them."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Any

from verify.errors import InputError
from verify.judging.far_refutations import has_limits
from verify.judging.narration.telling import holes_of, narrate
from verify.judging.rechecking import Recheck, certificate_of
from verify.kernel.certificates import Part
from verify.kernel.premises import Line
from verify.kernel.refusals import Meter, OverLimit, Rejected
from verify.kernel.replay import Replayed, replay, replay_part
from verify.kernel.settled_terms import settle_fact
from verify.language.fact_terms import names_in, terms_of
from verify.language.printer import show
from verify.language.problem import build_problem, read_texts
from verify.language.recursion import deep_recursion
from verify.language.tree import (
    HOLDS,
    Apply,
    Binder,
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
from verify.prove.derivation import Derivation
from verify.prove.hints import CaseHint, Hints, Step, Use
from verify.prove.proof import Proof
from verify.prove.witnesses.certifying import (
    certify,
    certify_unaided,
    hints_of,
    lemma_problems,
    on_trust,
    side_conditions,
)
from verify.prove.witnesses.proving import Ceiling
from verify.prove.witnesses.refuting import certify_refutation
from verify.scripts.claims import Claim


@deep_recursion
def recheck(claim: Claim, derivation: Derivation, work: float = inf) -> Recheck:
    """Of a claim that the fast provers have proved."""
    plan = hints_of(claim, derivation)
    try:
        return _replayed(claim, certify(claim, derivation, plan, Ceiling(work)), derivation, plan)
    except OverLimit:
        return unwitnessed(claim, derivation)
    except Rejected as error:
        return replace(unwitnessed(claim, derivation), rejection=str(error))


def unwitnessed(claim: Claim, derivation: Derivation) -> Recheck:
    part = on_trust(claim, derivation)
    return Recheck(part, (claim.statement,), derivation.steps, derivation.rules, derivation.lemmas)


@deep_recursion
def prove_by_witnesses(claim: Claim, effort: float = 1.0, *, seems_defined: bool = False) -> Recheck | None:
    """A proof with no hole, found without the fast provers. Where it succeeds, it saves running them."""
    derivation = Derivation((), (), tuple(lemma_problems(claim)), ())
    plan = hints_of(claim, derivation)
    try:
        # Hints may show a claim to be defined where its givens alone do not, and so may a binder's range.
        is_tried = seems_defined or bool(claim.using) or has_limits(plan.problem)
        part = certify_unaided(claim, plan, effort) if is_tried else None
        may_lack = plan.problem.needs_witnesses or has_limits(plan.problem)
        if not part and may_lack and (needs := side_conditions(claim, plan)):
            derivation = replace(derivation, needs=needs)
            plan = hints_of(claim, derivation)
        if not part and (derivation.needs or not is_tried):
            part = certify_unaided(claim, plan, effort, derivation.needs)
        return _replayed(claim, part, derivation, plan) if part else None
    except OverLimit:
        return None
    except Rejected as error:
        return replace(unwitnessed(claim, derivation), rejection=str(error))


@deep_recursion
def needs_of(claim: Claim, work: float) -> tuple[str, ...]:
    """Conditions under which the claim is defined, as far as they are found within this work."""
    with suppress(OverLimit, Rejected):
        return side_conditions(claim, hints_of(claim, Derivation((), (), (), ())), Ceiling(work))
    return ()


@deep_recursion
def prove_given(claim: Claim, needs: tuple[str, ...], work: float) -> Recheck | None:
    """A proof with no hole under just these side conditions, in one attempt."""
    derivation = Derivation((), (), (), needs)
    plan = hints_of(claim, derivation)
    try:
        part = certify_unaided(claim, plan, needs=needs, ceiling=Ceiling(work))
        return _replayed(claim, part, derivation, plan) if part else None
    except OverLimit:
        return None
    except Rejected as error:
        return replace(unwitnessed(claim, derivation), rejection=str(error))


@deep_recursion
def refutation_certificate(claim: Claim, found: Counterexample) -> dict[str, Any]:
    """Raises Rejected, with the reason, where the kernel cannot confirm the counterexample."""
    certificate = certificate_of(certify_refutation(claim, found.point, found.link, found.along))
    replay(certificate)
    return certificate


def _replayed(claim: Claim, part: Part, derivation: Derivation, plan: Hints) -> Recheck:
    proof = replay_part(part, lemma_problems(claim), Meter())
    if not proof.ends:
        return unwitnessed(claim, derivation)
    theorems, lemmas = (_named(proof.lines, kind) for kind in ("theorem", "lemma"))
    if proof.holes:  # the fast provers may have trusted more theorems there
        theorems = tuple(dict.fromkeys((*derivation.rules, *theorems)))
    steps = narrate(proof, _hinted(plan.steps), _accounts(derivation.sketch) if proof.holes else {})
    return Recheck(part, holes_of(proof), steps, theorems, lemmas, _unused(proof))


def _hinted(steps: Iterable[Step]) -> Iterator[Fact | str]:
    """The facts that the hints state, and the names of the theorems that they use."""
    for step in steps:
        if isinstance(step, CaseHint):
            yield from _hinted(step.steps)
        elif isinstance(step, Use):
            yield step.name
        elif not isinstance(step, Proof):
            with suppress(Rejected):
                yield settle_fact(step)


def _accounts(sketch: Proof) -> dict[Fact, Proof]:
    """How the fast provers showed each fact."""
    accounts = {}
    for step in sketch.walk():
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
        limits = {
            part.bound[0] for part in subterms(*terms) if isinstance(part, Binder) and part.op == "limit"
        }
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
