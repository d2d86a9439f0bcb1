"""An identity or a sign in words: the squares, and the multiples of known facts, that its sides differ by."""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import accumulate

from verify.judging.narration.shorthand import Notation, negated, summands
from verify.kernel.evident import SIGNS, Evident
from verify.kernel.premises import Line
from verify.language.fact_terms import low_and_high, map_sides, names_in, sides
from verify.language.printer import SUM, precedence, show
from verify.language.term_parts import is_a, op_of
from verify.language.tree import ONE, ZERO, Apply, Relation, Term, subterms, unsigned
from verify.language.unknowns import TERMS

LONGEST_WITNESS = 110  # characters, outside the full account
_MOST_SUMMANDS, _HEAVIEST_WITNESS = 9, 600  # nodes; a larger witness is not even tidied
_LONGEST_SUM = 900  # characters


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
            low, high = low_and_high(fact)
            if any(op_of(part) in (*TERMS, "norm", "scalar") for part in subterms(low, high)):
                found[high if low == ZERO else high - low] = used
    return found


def weighted_sum(line: Line, notation: Notation, labels: Mapping[Line, str]) -> str | None:
    """None for any other step. An inequality with no label is quoted."""
    form, fact = line.witness.get("form"), line.fact
    if line.kind != "sign" or "multiplier" in line.witness or not isinstance(form, Term):
        return None
    terms = (side for step in (line, *line.uses) for side in sides(step.fact))
    if not isinstance(fact, Relation) or not any(op_of(part) in TERMS for part in subterms(*terms)):
        return None
    known, inequalities = Evident(used.fact for used in line.uses), _inequalities(line)
    added, squares = [], []
    for part, is_negated in _signed_parts(form, "<" in fact.op, known.cited):
        weight, rest = part.args if is_a(part, "*") else (ONE, part)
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
    return text if len(text) <= _LONGEST_SUM else None


def _times(weight: Term, notation: Notation) -> str:
    if (tidy := notation.tidy(weight)) == ONE:
        return ""
    factor = notation.text(weight)
    return f"({factor}) times " if precedence(tidy) == SUM else f"{factor} times "


def by_algebra(line: Line, notation: Notation, full: bool) -> str:
    """The sum of squares, or the multiples of known equations, that the sides differ by."""
    fact, form, multiplier = line.fact, line.witness.get("form"), line.witness.get("multiplier", ONE)
    assert isinstance(fact, Relation) and isinstance(multiplier, Term)
    if not isinstance(form, Term):
        return "multiply out"
    known = Evident(used.fact for used in line.uses)
    parts = [*summands(form, known.cited)]
    is_reversed = fact.op in ("<", "<=") and fact.right != ZERO  # the smaller side is taken from the larger
    if is_reversed:
        parts = [part for whole in parts for part in summands(negated(whole), known.cited)]
    if not full:
        if fact.op != "==":
            parts = [part for part in parts if not known.signs(part) <= SIGNS["=="]]
        if not any(_has_cofactor(part, known.cited) for part in parts) and multiplier == ONE:
            return "multiply out" if fact.op == "==" else "" if parts else "its sides are equal"
        if not is_short([*parts, multiplier], notation) or (
            fact.op == "==" and _strays(parts, line, notation)
        ):
            return "multiply out" if fact.op == "==" else _in_outline(line)
    parts.sort(key=lambda part: unsigned(tidy := notation.tidy(part)) is not tidy)
    subject = "it" if (fact.left if is_reversed else fact.right) == ZERO else "the difference"
    return f"{_times(multiplier, notation)}{subject} is {notation.sum_text(parts)}"


def _in_outline(sign: Line) -> str:
    """Of a witness that is too long to print."""
    if not names_in(sign.fact):
        return "by arithmetic"
    is_bare = not any(op_of(used.fact) in ("<", "<=", ">", ">=") for used in sign.uses)
    return "by a sum of squares" if is_bare else "by adding up products of squares and inequalities"


def _has_cofactor(part: Term, known: Container[Term]) -> bool:
    """Whether it is more than a known relation, as it stands or inside a linear function."""
    match part:
        case _ if part in known:
            return False
        case Apply("+" | "-" | "neg", args):
            return any(_has_cofactor(arg, known) for arg in args)
        case Apply("*", (factor, rest)) if unsigned(factor) == ONE:
            return _has_cofactor(rest, known)
        case Apply("T" | "entry" | "trace" | "scalar" | "tril" | "diagonal", (inner, *_)):
            return _has_cofactor(inner, known)
    return True


def _strays(parts: Sequence[Term], line: Line, notation: Notation) -> bool:
    """Whether they bring in a name that neither the step nor those that it uses have."""
    facts = (map_sides(step.fact, notation.tidy) for step in (line, *line.uses))
    return not frozenset().union(*(notation.tidy(part).names for part in parts)) <= names_in(*facts)


def is_short(terms: Sequence[Term], notation: Notation) -> bool:
    if len(terms) > _MOST_SUMMANDS or sum(term.weight for term in terms) > _HEAVIEST_WITNESS:
        return False
    lengths = accumulate(len(show(notation.tidy(term))) for term in terms)
    return all(length <= LONGEST_WITNESS for length in lengths)
