"""A step that adds inequalities about unknown functions, in words: the weights, and the squares that are left."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping

from verify.judging.narration.shorthand import Notation
from verify.kernel.evident import SIGNS, Evident
from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.printer import SUM, precedence
from verify.language.tree import ONE, ZERO, Apply, Relation, Term, subterms
from verify.language.unknowns import TERMS

_LONGEST = 900  # characters


def _signed_parts(term: Term, is_negated: bool, whole: Container[Term]) -> Iterator[tuple[Term, bool]]:
    match term:
        case Apply("+" | "-" as op, (left, right)) if term not in whole:
            yield from _signed_parts(left, is_negated, whole)
            yield from _signed_parts(right, is_negated != (op == "-"), whole)
        case Apply("neg", (inner,)) if term not in whole:
            yield from _signed_parts(inner, not is_negated, whole)
        case _:
            yield term, is_negated


def _inequalities(line: Line) -> dict[Term, Line]:
    """Those about unknowns that it uses, by the difference that its form holds."""
    found = {}
    for used in line.uses:
        fact = used.fact
        if isinstance(fact, Relation) and fact.op in ("<", "<=", ">", ">="):
            low, high = sides(fact) if "<" in fact.op else sides(fact)[::-1]
            if any(getattr(part, "op", "") in (*TERMS, "norm", "scalar") for part in subterms(low, high)):
                found[high if low == ZERO else high - low] = used
    return found


def weighted_sum(line: Line, notation: Notation, labels: Mapping[Line, str]) -> str | None:
    """None for any other step. An inequality with no label is quoted."""
    form, fact = line.witness.get("form"), line.fact
    if line.kind != "sign" or "multiplier" in line.witness or not isinstance(form, Term):
        return None
    terms = (side for step in (line, *line.uses) for side in sides(step.fact))
    if not (
        isinstance(fact, Relation) and any(getattr(part, "op", "") in TERMS for part in subterms(*terms))
    ):
        return None
    known, inequalities = Evident(used.fact for used in line.uses), _inequalities(line)
    added, squares = [], []
    for part, is_negated in _signed_parts(form, "<" in fact.op, known.cited):
        weight, rest = part.args if isinstance(part, Apply) and part.op == "*" else (ONE, part)
        weight, rest = (ONE, part) if part in inequalities else (weight, rest)
        if rest in inequalities:
            name = labels.get(inequalities[rest]) or f"[{notation.text(inequalities[rest].fact)}]"
            added.append(_times(-weight if is_negated else weight, notation) + name)
        elif not known.signs(part) <= SIGNS["=="]:
            squares.append(-part if is_negated else part)
    if not added or (len(added) == 1 and not squares and " times " not in added[0]):
        return None
    left = f"what is left is {notation.sum_text(squares)}" if squares else "nothing is left"
    text = f"{'add' if len(added) > 1 else 'take'} {' + '.join(added)}; {left}"
    return text if len(text) <= _LONGEST else None


def _times(weight: Term, notation: Notation) -> str:
    if (tidy := notation.tidy(weight)) == ONE:
        return ""
    return (
        f"({notation.text(weight)}) times " if precedence(tidy) == SUM else f"{notation.text(weight)} times "
    )
