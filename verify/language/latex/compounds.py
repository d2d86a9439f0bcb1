"""LaTeX statements that are more than a relation: orders, joined facts, rounded values and congruences."""

from __future__ import annotations

import re
from fractions import Fraction
from itertools import pairwise

from verify.language.fact_terms import all_joined, as_term, joined, last_place, rounds_to
from verify.language.input_limits import MAX_NESTING
from verify.language.latex import statements
from verify.language.latex.calculus_terms import ARROWS, target
from verify.language.latex.formulas import Reader
from verify.language.latex.lexer import WIDE, Token, Tokens, cut_at, is_wrapped, outermost, split, texts
from verify.language.latex.operators import index_name
from verify.language.latex.vocabulary import MATRIX_ORDERS, RELATIONS
from verify.language.tree import HOLDS, ZERO, Binder, Chain, Given, Property, Statement, Term

# From the loosest to the tightest.
_CONNECTIVES = {
    "<=>": (r"\iff", r"\Leftrightarrow", r"\Longleftrightarrow", "⇔", "⟺", "iff", "if and only if"),
    "=>": (r"\implies", r"\Rightarrow", r"\Longrightarrow", "⇒", "⟹", "implies", "then"),
    "or": (r"\lor", r"\vee", "∨", "or"),
    "and": (r"\land", r"\wedge", "∧", "and"),
}
_ROUNDED, _CONGRUENT, _ALIKE = (r"\approx", "≈"), (r"\equiv", "≡"), (r"\sim", "∼")
_MODULO = (r"\pmod", r"\mod", r"\bmod", "mod")
_DIVIDES = {r"\mid": "==", r"\nmid": "!="}
_SAYING = (*RELATIONS, *MATRIX_ORDERS, *_ROUNDED, *_CONGRUENT, *_DIVIDES, "∈")
_PRINTED = re.compile(r"(-?[0-9]*\.?[0-9]{1,999})(?:[×·]10\^(?:\{(-?[0-9]{1,3})\}|([0-9])))?")


def _cuts(tokens: Tokens, spellings: tuple[str, ...]) -> list[int]:
    return [index for index, token in outermost(tokens) if token.text.strip(", ") in spellings]


def statement(reader: Reader, tokens: Tokens) -> Statement:
    if not _is_compound(tokens, "and"):
        return statements.statement(reader, tokens)
    if is_joined(tokens):
        return Property(_joined(reader, tokens, 0), HOLDS)
    first, *others = facts = _facts(reader, tokens)
    return Property(all_joined("and", map(as_term, facts)), HOLDS) if others else first


def givens(reader: Reader, tokens: Tokens) -> list[Given]:
    """The word `and` alone joins givens as a comma does."""
    return [statement(reader, tokens)] if _is_compound(tokens) else statements.givens(reader, tokens)


def is_joined(tokens: Tokens) -> bool:
    return any(_cuts(tokens, spellings) for spellings in _CONNECTIVES.values())


def _is_compound(tokens: Tokens, *also: str) -> bool:
    joining = {spelling for spellings in _CONNECTIVES.values() for spelling in spellings} - {"and"}
    return bool(_cuts(tokens, (*joining, *also, *_ROUNDED, *_CONGRUENT, *_DIVIDES, r"\pmod")))


def _joined(reader: Reader, tokens: Tokens, depth: int) -> Term:
    first = tokens[0]
    if depth > MAX_NESTING:
        raise reader.fail("the facts are nested too deeply", first)
    if first.kind == "text" and first.text.lower() == "if" and _cuts(tokens[1:], ("then",)):
        tokens = tokens[1:]
    for op, spellings in _CONNECTIVES.items():
        if not (cuts := _cuts(tokens, spellings)):
            continue
        if len(cuts) > 1 and op in ("=>", "<=>"):  # a logician means the one, and a calculation the other
            raise reader.fail("a chain of these arrows is ambiguous: add brackets", tokens[cuts[1]])
        parts = [statements.without_layout(part) for part in cut_at(tokens, cuts)]
        if not all(parts):
            raise reader.fail("this needs a fact on each side", tokens[cuts[0]])
        whole, *others = (_joined(reader, part, depth + 1) for part in parts)
        for other in others:
            whole = reader.limited(joined(op, whole, other), first)
        return whole
    if is_wrapped(tokens, "(", "[") and any(t.is_sign(*_SAYING) or t.kind == "text" for t in tokens):
        return _joined(reader, tokens[1:-1], depth + 1)
    return all_joined("and", map(as_term, _facts(reader, tokens)))


def _facts(reader: Reader, tokens: Tokens) -> list[Statement]:
    """What a text with no connective says."""
    if cuts := _cuts(tokens, _ROUNDED):
        return _rounded(reader, tokens[: cuts[0]], tokens[cuts[0]], tokens[cuts[0] + 1 :])
    if _cuts(tokens, (*_CONGRUENT, r"\pmod")):
        return _congruences(reader, tokens)
    if cuts := _cuts(tokens, (*_DIVIDES,)):
        sign = tokens[cuts[0]]
        divisor, multiple = reader.read(tokens[: cuts[0]], sign), reader.read(tokens[cuts[0] + 1 :], sign)
        return [Chain((reader.word(sign, "mod", multiple, divisor), ZERO), (_DIVIDES[sign.text],))]
    found = statements.one_given(reader, tokens)
    facts = [given for given in found if isinstance(given, Statement)]
    if len(facts) < len(found):
        raise reader.fail("a declaration or a definition is a given of its own, and is no fact", tokens[0])
    return facts


def _rounded(reader: Reader, left: Tokens, sign: Token, right: Tokens) -> list[Statement]:
    printed = _PRINTED.fullmatch("".join(texts(right)))
    if not printed or any(token.text == "," for token in right):
        raise reader.fail(r"\approx is followed by a decimal number alone, as in \pi \approx 3.14", sign)
    reader.read(right, sign)  # it refuses 0{,}500, which is not five hundred
    decimal = f"{printed[1]}e{printed[2] or printed[3] or 0}"
    before = [statements.statement(reader, left)] if len(split(left, *RELATIONS)) > 1 else []
    term = reader.read(split(left, *RELATIONS)[-1], sign)
    return [*before, rounds_to(term, Fraction(decimal), last_place(decimal))]


def _congruences(reader: Reader, tokens: Tokens) -> list[Statement]:
    r"""a \equiv b \pmod{m} says that the remainder of a - b is 0."""
    start = next((k for k in reversed(range(len(tokens))) if tokens[k].text in _MODULO), 0)
    body, modulus = tokens[:start], tokens[start + 1 :]
    if body and is_wrapped(tokens[start - 1 :], "("):
        body, modulus = body[:-1], modulus[:-1]
    parts = split(body, *_CONGRUENT, "==")
    if len(parts) < 2 or not all(parts):
        raise reader.fail(r"a congruence is read as a \equiv b \pmod{m}", tokens[0])
    sign = tokens[start]
    op = "!=" if len(parts) == 2 and parts[0][-1].is_sign(r"\not") else "=="
    terms = [reader.read(part[:-1] if op == "!=" and part is parts[0] else part, sign) for part in parts]
    gaps = (a if b == ZERO else reader.node(sign, "-", a, b) for a, b in pairwise(terms))
    return [Chain((reader.word(sign, "mod", gap, reader.read(modulus, sign)), ZERO), (op,)) for gap in gaps]


def _approach(tokens: Tokens) -> tuple[Tokens, Tokens]:
    r"""The statement, and the `n \to \infty` that ends it after `as`, a comma or a space, or in brackets."""
    if not any(token.text.strip(", ") in ARROWS for token in tokens):
        return tokens, ()
    opening = next((index for index in range(len(tokens)) if is_wrapped(tokens[index:], "(")), 0)
    if opening and _cuts(inner := tokens[opening + 1 : -1], ARROWS):
        return statements.without_layout(tokens[:opening]), inner[inner[0].kind == "text" :]
    arrows = _cuts(tokens, ARROWS)
    for index, token in reversed([*outermost(tokens[: arrows[-1]])]) if arrows else ():
        if token.is_sign(",") or token.text.strip(", ") in ("as", "when", "for"):
            return statements.without_layout(tokens[:index]), tokens[index + 1 :]
        before = tokens[index - 1]
        if token.gap == WIDE and index and not (before.kind == "text" or before.text in ("as", ",")):
            return tokens[:index], tokens[index:]
    return tokens, ()


def order(reader: Reader, tokens: Tokens) -> Statement | None:
    r"""`A = O(B)`, `A \sim B` or `A \to B`, if the text says where that holds."""
    body, approach = _approach(tokens)
    if not (approach and body):
        return None
    arrow = approach[_cuts(approach, ARROWS)[0]]
    subject, point, *others = split(approach, *ARROWS)
    cuts = _cuts(body, ("==", "<=", ">=", "∈", "→", r"\asymp", *_ALIKE))
    if others or len(cuts) != 1:
        raise reader.fail(r"an order is one relation, as in A = O(B) \text{ as } n \to \infty", body[0])
    name, sign = index_name(reader, subject, arrow), body[cuts[0]]
    place = target(reader, arrow, point)
    reader.has_orders = sign.text != "→"
    with reader.binding(name):
        left, right = reader.read(body[: cuts[0]], sign), reader.read(body[cuts[0] + 1 :], sign)
    if sign.text == "→":
        return Chain((Binder("limit", (name,), left, (place,), position=sign.position), right), ("==",))
    right = reader.node(sign, "Theta", right) if sign.text == r"\asymp" else right
    op = "~" if sign.text in _ALIKE else sign.text if sign.text in RELATIONS else "=="
    whole = Binder("as", (name,), reader.node(sign, op, left, right), (place,), position=arrow.position)
    return Property(whole, HOLDS)
