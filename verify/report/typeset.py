"""From a judged statement to a formula on the page, with the places marked where it differs from another."""

from __future__ import annotations

from collections.abc import Iterator

from verify.language.printer import POWER, is_bracketed, printed_digits
from verify.language.tree import (
    CONNECTIVES,
    HOLDS,
    INFINITY,
    ONE,
    OUTCOME,
    Apply,
    Binder,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    Number,
    Property,
    Term,
    Unknown,
    UnknownDeclaration,
)
from verify.language.unknowns import written_as
from verify.report.boxes import Box, Glyph, Marked, Scripts, line
from verify.report.lettering import AT_MOST, MINUS, TIMES, bracketed, listed, relation, symbol, words
from verify.report.term_boxes import Setter

_RELATIONS = {"==": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥", "~": "∼"}
_ARROWS = {"=>": "⟹", "<=>": "⟺"}
_SETS = {"integer": "ℤ", "real": "ℝ"}
_IN, _REALS = relation("∈"), Glyph("word", "ℝ")
_CLASSES = {"smooth": "smooth", "strongly convex": "strongly convex", "lipschitz": "Lipschitz"}
_KINDS = {
    "set": "closed, convex and not empty",
    "sequence": "a sequence",
    "random": "random",
    "random sequence": "a random sequence",
}
_MOST_DIFFERENCES = 4


def typeset(thing: Term | Given, *, beside: Given | None = None) -> Box:
    """With `beside`, the few places where it differs from that statement are marked."""
    setter = Setter(frozenset(map(id, _differences(thing, beside))))
    match thing:
        case Chain(terms, ops):
            others = beside.ops if isinstance(beside, Chain) and _are_comparable(thing, beside) else ops
            parts = [setter.term(terms[0])]
            for op, other, term in zip(ops, others, terms[1:], strict=True):
                sign = relation(_RELATIONS[op])
                parts += [sign if op == other else Marked(sign), setter.term(term)]
            return line(*parts)
        case Property(term, name) if name == HOLDS:
            return _fact(term, setter)
        case Property(term, name) if name in _SETS:
            return line(setter.term(term), _IN, Glyph("word", _SETS[name]))
        case Property(term, name):
            return line(setter.term(term), words(f" {name}"))
        case MatrixDeclaration(name, rows, columns):
            size = setter.script.term(rows) if columns == ONE else setter.size(rows, columns)
            return line(symbol(name), _IN, Scripts(_REALS, upper=size))
        case UnknownDeclaration(name, kind, size):
            space = Scripts(_REALS, upper=setter.script.term(size)) if size else _REALS
            if kind == "function":
                return line(symbol(name), relation(":"), space, relation("→"), _REALS)
            return line(symbol(name), words(f" {_KINDS[kind]} in "), space)
        case Definition(name, term, parameters):
            arguments = [bracketed(listed(map(symbol, parameters)))] if parameters else []
            return line(symbol(name), *arguments, relation(":="), setter.term(term))
    return setter.term(thing)


def _fact(term: Term, setter: Setter) -> Box:
    """One that stands as a term."""
    match term:
        case Binder(op, _, body, (first,)) if op in CONNECTIVES:
            left, right = (
                bracketed(typeset(written_as(x))) if is_bracketed(x, term) else typeset(written_as(x))
                for x in (first, body)
            )
            return line(left, relation(_ARROWS[op]) if op in _ARROWS else words(f" {op} "), right)
        case Binder("as" | "sequence_as", (name,), Apply(op, (first, second)), (target,)):
            compared = setter.term(first), relation(_RELATIONS[op]), setter.term(second)
            return line(*compared, words(" as "), symbol(name), relation("→"), setter.term(target))
        case Apply("≈", (inner, value, Number(last_digit))):
            digits, _, exponent = printed_digits(value, last_digit).lstrip("-").partition("e")
            scale: list[Box] = (
                [TIMES, Scripts(Glyph("number", "10"), upper=Glyph("number", exponent))] if exponent else []
            )
            sign = [] if isinstance(value, Number) else [MINUS]
            return line(setter.term(inner), relation("≈"), *sign, Glyph("number", digits), *scale)
        case Binder(_, (name,), body, ends):
            return line(typeset(written_as(body)), words(" for all "), _range(name, ends, setter))
        case Apply(op, (function, parameter)) if op in _CLASSES:
            named = line(setter.script.operand(parameter, POWER), words(f"-{_CLASSES[op]}"))
            return line(setter.term(function), words(" is "), named)
        case Apply("subgradient", (vector, function, point)):
            subdifferential = line(Glyph("letter", "∂"), setter.term(function), bracketed(setter.term(point)))
            return line(setter.term(vector), _IN, subdifferential)
        case Apply("in" | "minimizes" as op, (point, other)):
            between = _IN if op == "in" else words(" minimizes ")
            return line(setter.term(point), between, setter.term(other))
        case Apply("independent", args):
            return line(listed(map(setter.term, args)), words(" independent"))
        case Apply(op, (Unknown(_, "random sequence") as head, index, *args)):
            return _fact(Apply(op, (Apply("value", (head, index, OUTCOME)), *args)), setter)
        case Apply(op, (subject, *args)):
            parameters = [bracketed(listed(map(setter.term, args)))] if args else []
            return line(setter.term(subject), words(f" {op}"), *parameters)
    raise TypeError(f"not a fact: {term!r}")


def _range(name: str, ends: tuple[Term, ...], setter: Setter) -> Box:
    if not ends:
        return symbol(name)
    low, high = ends
    if high != INFINITY:
        start = [setter.term(low), AT_MOST] if low != -INFINITY else []
        return line(*start, symbol(name), AT_MOST, setter.term(high))
    if low == -INFINITY:
        return line(symbol(name), _IN, Glyph("word", "ℤ"))
    return line(symbol(name), relation("≥"), setter.term(low))


def _are_comparable(first: Chain, second: Chain) -> bool:
    return len(first.ops) == len(second.ops) and bool({*first.terms} & {*second.terms})


def _differences(thing: Term | Given, other: Given | None) -> list[Term]:
    if not (isinstance(thing, Chain) and isinstance(other, Chain) and _are_comparable(thing, other)):
        return []
    found = [part for pair in zip(thing.terms, other.terms, strict=True) for part in _differing(*pair)]
    return found if len(found) <= _MOST_DIFFERENCES else []


def _differing(term: Term, other: Term) -> Iterator[Term]:
    """The smallest subterms that differ. A sum stands for its sign."""
    if term == other:
        return
    if isinstance(term, Apply) and isinstance(other, Apply) and len(term.args) == len(other.args):
        signs = {term.op, other.op} == {"+", "-"}
        if signs or term.op == other.op:
            yield from [term] * signs
            for pair in zip(term.args, other.args, strict=True):
                yield from _differing(*pair)
            return
    yield term
