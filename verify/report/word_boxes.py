"""Derivatives, integrals, extremes and the words for matrices, in the signs that papers use for them."""

from __future__ import annotations

from typing import Protocol

from verify.language.derived_terms import LETTERS, NORMS, WORDS
from verify.language.printer import ATOM, POWER, PRODUCT, SUM, show
from verify.language.tree import DERIVATIVES, EXTREMES, ONE, SIDES, Apply, Binder, Name, Term
from verify.report.boxes import Box, Fenced, Glyph, Scripts, Stack, line
from verify.report.lettering import GAP, bracketed, listed, symbol
from verify.report.name_roles import current_roles

_PRODUCTS = {"kron": "⊗", "hadamard": "⊙"}
_LINES = ("row of", "column of")
_D, _AT_MOST = Glyph("word", "d"), Glyph("relation", "≤")


class Setter(Protocol):
    """What sets the parts of a term."""

    @property
    def script(self) -> Setter: ...
    def term(self, term: Term) -> Box: ...
    def operand(self, term: Term, least: int) -> Box: ...
    def following(self, term: Term) -> Box: ...
    def raised(self, base: Term, exponent: Box) -> Box: ...


def as_word(term: Term) -> Term:
    """A parsed `call` as the word that it is, unless the givens declare its name."""
    match term:
        case Apply("call", (Name(name), *args)) if name not in current_roles().declared:
            word = LETTERS.get(name, name)
            return Apply(word, (*args,)) if WORDS.get(word) == len(args) and name != "kappa" else term
    return term


def is_loose(term: Term) -> bool:
    """It binds more tightly than a sum, and less than a product."""
    return getattr(as_word(term), "op", "") in _PRODUCTS


def binding_of(term: Term) -> int:
    op = getattr(term, "op", "")
    if op in _PRODUCTS:
        return SUM
    if op in ("integral", *DERIVATIVES, *EXTREMES):
        return PRODUCT
    return POWER if op in ("pinv", *_LINES) else ATOM


def box_of(term: Term, setter: Setter) -> Box | None:
    script = setter.script
    match term:
        case Binder(op) if op in DERIVATIVES:
            return _derivative(term, setter)
        case Binder("integral", (name,), body, (low, high)):
            sign = Scripts(Glyph("large", "∫"), script.term(low), script.term(high))
            return line(sign, setter.following(body), GAP, _D, symbol(name))
        case Binder(op, (name,), body, (low, high)) if op in EXTREMES:
            indices = line(script.term(low), _AT_MOST, symbol(name), _AT_MOST, script.term(high))
            return line(Scripts(Glyph("large", op[:3]), indices), setter.following(body))
        case Apply(side, (point,)) if side in SIDES:
            return Scripts(setter.operand(point, ATOM), upper=Glyph("sign", SIDES[side].replace("-", "−")))
        case Apply(op, (left, right)) if op in _PRODUCTS:
            return line(
                setter.operand(left, POWER), Glyph("operator", _PRODUCTS[op]), setter.operand(right, POWER)
            )
        case Apply("pinv", (matrix,)):
            return setter.raised(matrix, Glyph("sign", "+"))
        case Apply(op, (matrix,)) if op in NORMS:
            return Scripts(
                Fenced("‖", setter.term(matrix), "‖"),
                Glyph("number", "1") if op == "norm1" else Glyph("word", "∞"),
            )
        case Apply("unit", (_, index)):
            return Scripts(Glyph("bold", "e"), script.term(index))
        case Apply(op, (matrix, index)) if op in _LINES:
            box, places = setter.operand(matrix, ATOM), [script.term(index), Glyph("sign", ":")]
            return Scripts(
                bracketed(box) if isinstance(box, Scripts) else box,
                listed(places if op == "row of" else places[::-1]),
            )
        case Apply("gamma", (inner,)):
            head = Glyph("word", "gamma") if "Gamma" in current_roles().taken else symbol("Gamma")
            return line(head, bracketed(setter.term(inner)))
    return None


def _derivative(term: Binder, setter: Setter) -> Box:
    [name], point = term.bound, term.args[-1]
    variable = symbol(name)
    if term.op == "gradient":
        operator: Box = Scripts(Glyph("word", "∇"), variable)
    else:
        sign = _D if term.body.names <= {name} else Glyph("letter", "∂")
        if term.args[0] == ONE:
            operator = Stack(sign, line(sign, variable))
        else:
            order = setter.script.term(term.args[0])
            operator = Stack(Scripts(sign, upper=order), line(sign, setter.raised(Name(name), order)))
    whole = line(operator, bracketed(setter.term(term.body)))
    if show(point) == name:
        return whole
    return Scripts(Fenced("[", whole, "]"), line(variable, Glyph("relation", "="), setter.script.term(point)))
