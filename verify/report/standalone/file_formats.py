"""A script as the text of a .py file, or of a notebook with a cell for each step."""

from __future__ import annotations

import json
from collections.abc import Iterator
from itertools import groupby

from verify.judging.results import Result
from verify.report import markup
from verify.report.lettering import names_as_in
from verify.report.standalone.assembling import Script, givens_of, stated
from verify.report.standalone.python_text import Paragraph, Section, comment
from verify.scripts.claims import Claim

_ABOUT = (
    "A derivation that needs only SymPy and mpmath. It stops with an error if a step fails.",
    "An assert in a step holds for all values and all sizes: most are identities that SymPy multiplies out.\n"
    "The comments say what follows from it, and quote each theorem where it is used.",
)
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def python_file(script: Script, claim: Claim) -> str:
    # The docstring comes first: Python would obey a comment on the encoding in the first two lines.
    docstring = '"""' + "\n\n".join(_about(script)) + '\n"""'
    head = Paragraph((f"Claim{_name(claim)}:", *stated(script.proof.claim)))
    pieces = [docstring, head.text, *(comment(f"NOTE. {caveat}") for caveat in script.caveats)]
    for section in script.sections:
        pieces += [comment(f"======== {section.title} ========")] * bool(section.title)
        pieces += [paragraph.text for paragraph in section.paragraphs]
    return _spaced(pieces) + "\n"


def notebook_file(script: Script, claim: Claim) -> str:
    with names_as_in([script.proof.claim.problem]):
        cells = [("markdown", "\n\n".join(_opening(script, claim)))]
    for section in script.sections:
        cells += [("markdown", f"## {markup.text(section.title)}")] * bool(section.title)
        cells += [("code", source) for source in _sources(section)]
    notebook = {
        "cells": [_cell(number, *cell) for number, cell in enumerate(cells, 1)],
        "metadata": {"kernelspec": _KERNEL, "language_info": {"name": "python"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"


def _about(script: Script) -> tuple[str, ...]:
    ending = "At the end, mpmath evaluates the claim itself."
    if script.proof.claim.problem.is_about_unknowns:
        ending = "The values of unknown functions, sequences and random variables are opaque symbols."
    return _ABOUT[0], f"{_ABOUT[1]}\n{ending}"


def _name(claim: Claim) -> str:
    details = ", ".join(filter(None, (claim.title, claim.where)))
    return f" {claim.id}" * (claim.id != Result.ANONYMOUS) + f" ({details})" * bool(details)


def _opening(script: Script, claim: Claim) -> Iterator[str]:
    problem = script.proof.claim.problem
    yield f"# {markup.text(f'Claim{_name(claim)}')}"
    yield markup.formula(problem.statement, large=True)
    if problem.givens:
        yield f"Given: {markup.formulas(givens_of(script.proof.claim))}"
    if problem.defaults:
        yield f"Assumed: {', '.join(map(markup.code, problem.defaults))}"
    yield from (f"**Note.** {markup.text(caveat)}" for caveat in script.caveats)
    yield from _about(script)


def _sources(section: Section) -> Iterator[str]:
    """A cell for each paragraph that has words. The definitions between those share one."""
    for has_words, run in groupby(section.paragraphs, key=lambda paragraph: bool(paragraph.words)):
        texts = [paragraph.text for paragraph in run]
        yield from texts if has_words else [_spaced(texts)]


def _spaced(pieces: list[str]) -> str:
    """Two blank lines around a function, and one between other paragraphs."""
    text, after_function = "", False
    for piece in pieces:
        is_function = piece.startswith(("def ", "@"))
        text += "\n" * bool(text) * (2 + (is_function or after_function)) + piece
        after_function = is_function
    return text


def _cell(number: int, kind: str, source: str) -> dict[str, object]:
    unrun: dict[str, object] = {"execution_count": None, "outputs": []} if kind == "code" else {}
    lines = source.splitlines(keepends=True)
    return {"cell_type": kind, "id": f"cell-{number}", "metadata": {}, **unrun, "source": lines}
