"""The sections of a script: what it defines, the lemmas, the claim, and the check in mpmath."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from verify.kernel.replay import Accepted, Replayed
from verify.language.fact_terms import sides
from verify.language.orders import order_in
from verify.language.printer import show
from verify.language.recursion import deep_recursion
from verify.report.givens import Givens, givens_behind
from verify.report.layout import counted
from verify.report.standalone.numerical_section import numerical_section
from verify.report.standalone.python_terms import SympySpelling
from verify.report.standalone.python_text import Paragraph, Section, needed
from verify.report.standalone.rehearsal import NOT_CONFIRMED, rehearsed
from verify.report.standalone.step_asserts import write_asserts
from verify.report.standalone.step_comments import Commentary, left_to_the_kernel
from verify.report.standalone.tidying import Abbreviations
from verify.report.standalone.workbench import Workbench

_GUARD = 'if not __debug__:\n    raise SystemExit("Run this without -O, which skips every assert.")'


@dataclass(frozen=True)
class Script:
    proof: Accepted
    caveats: tuple[str, ...]  # all that keeps it from being a whole proof
    sections: tuple[Section, ...]


@deep_recursion
def script_of(proof: Accepted) -> Script:
    parts = (*proof.lemmas, proof.claim)
    benches = [Workbench(part) for part in parts]
    titles = [*(f"Lemma {lemma.part.id}" for lemma in proof.lemmas), "Proof of the claim"]
    proofs = [
        Section(title, tuple(_proof(part, bench, is_lemma=part is not proof.claim)))
        for title, part, bench in zip(titles, parts, benches, strict=True)
    ]
    is_evaluated = not (proof.claim.problem.is_about_unknowns or order_in(proof.claim.problem.statement))
    opening = Section("Setting up", (*_setup([bench.spell for bench in benches], is_evaluated=is_evaluated),))
    sections, failures = rehearsed([opening, *proofs, numerical_section(proof.claim.problem)])
    caveats = tuple(_caveats(proof, failures))
    ending = "All asserts hold" + (", but this is not a whole proof: see the top." if caveats else ".")
    return Script(proof, caveats, (*sections, Section("", (Paragraph(code=(f'print("{ending}")',)),))))


def _setup(spellings: Sequence[SympySpelling], *, is_evaluated: bool) -> Iterator[Paragraph]:
    preludes = ["numbers", *["matrices"] * any(spell.has_matrices for spell in spellings)]
    calls = {name for spell in spellings for name in spell.calls}
    yield Paragraph(code=(_GUARD,))
    from_mpmath = ", ".join(["iv"] * ("is_positive" in calls) + ["mp"] * is_evaluated)
    yield Paragraph(code=("import sympy as sp", *[f"from mpmath import {from_mpmath}"] * bool(from_mpmath)))
    yield from (Paragraph(code=(source,)) for source in needed(preludes, calls))
    if declarations := sorted({line for spell in spellings for line in spell.declarations}):
        yield Paragraph(code=tuple(declarations))


def givens_of(proof: Replayed) -> Givens:
    named = Abbreviations(dict(proof.problem.definitions))
    terms = (named.shortened(side) for line in proof.lines for side in sides(line.fact))
    return givens_behind(proof.problem, (name for term in terms for name in term.names))


def stated(proof: Replayed) -> Iterator[str]:
    problem = proof.problem
    yield f"    {show(problem.statement)}"
    for heading, facts in (("Given:", [*map(show, givens_of(proof))]), ("Assumed:", problem.defaults)):
        yield from [heading] * bool(facts)
        yield from (f"    {fact}" for fact in facts)


def _proof(proof: Replayed, bench: Workbench, *, is_lemma: bool) -> Iterator[Paragraph]:
    if is_lemma:
        yield Paragraph(("Statement:", *stated(proof)))
    if not proof.ends:
        how = "HOLE: it is taken on the provers' word" if proof.part.steps else "It is only cited"
        yield Paragraph((f"{how}. Neither the kernel nor this file has checked it.",))
        return
    commentary = Commentary(proof, bench.named.meanings, bench.integers, givens_of(proof))
    steps = []
    for line in commentary.numbers:
        words = commentary.on_step(line)
        write_asserts(line, bench, commentary.numbers)
        code = bench.taken_code()
        steps.append(Paragraph((*words, *left_to_the_kernel(line, code)), code))
    paragraphs = [Paragraph(code=(*bench.symbols(), *bench.of_givens)), *steps]
    yield from (
        paragraph for paragraph in (*paragraphs, Paragraph(commentary.on_bookkeeping())) if paragraph.text
    )


def _caveats(proof: Accepted, failures: int) -> Iterator[str]:
    if holes := len(proof.holes):
        yield (
            f"This proof has {counted(holes, 'hole')}, marked HOLE below: "
            "taken on the provers' word, and checked neither by the kernel nor here."
        )
    yield from (f"It holds only under the side condition {need}." for need in proof.needs)
    yield from (f"The lemma {lemma.id} is cited, and not proved." for lemma in proof.cited)
    if failures:
        yield f"{failures} of the checks did not pass in SymPy or mpmath, and are marked {NOT_CONFIRMED} below."
