r"""Facts about declared unknowns: `… \forall k \ge 0`, `g \in \partial f(x)`, `x \in C`, `V_k := …`."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from verify.errors import InputError
from verify.language.checker import integer_uses
from verify.language.fact_terms import as_term, sides
from verify.language.latex import statements
from verify.language.latex.compounds import is_joined
from verify.language.latex.formulas import Reader
from verify.language.latex.lexer import WIDE, Token, Tokens, argument, is_wrapped, outermost, split, texts
from verify.language.latex.notation import is_symbol, symbols_in, written_at
from verify.language.latex.unknown_terms import kind_of, name_in, sequence_of
from verify.language.parser import parse_index_range
from verify.language.printer import show
from verify.language.term_parts import applications
from verify.language.tree import (
    HOLDS,
    INFINITY,
    ONE,
    Binder,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Statement,
    Term,
)

_FOR_ALL = re.compile(r"for\s+(all|every|each|any)\b|for(?=\s*\$)")
_BETWEEN = re.compile(r"(?:and|or|as|implies)(?=\s+\$)")
_ARGMIN = (("argmin",), (r"\argmin",), (r"\arg", "min"), ("arg", "min"))
_DRAWN_FROM = (r"\sim", "∼")
_UNIFORM = re.compile(r"(?:\\[a-z]+|[\s{])*(?:U|[Uu]nif(?:orm)?)\b")
_Ranges = dict[str, tuple[Term, ...] | None]  # of each name its ends; () for all its values, None if unsaid


def with_quantifier_words(text: str, tokens: Tokens) -> list[Token]:
    """A `for all` between two formulas is words, and not six letters; so is `and`, `or` or `as`."""
    kept: list[Token] = []
    for token in tokens:
        starts = token.kind == "name" and not text[: token.position][-1:].isalpha()
        is_outside = starts and token.gap and text[: token.position].count("$") % 2 == 0
        if starts and (words := _FOR_ALL.match(text, token.position)):
            kept.append(Token("text", "for every", token.position, words.end()))
        elif is_outside and (words := _BETWEEN.match(text, token.position)):
            kept.append(Token("text", words.group(), token.position, words.end()))
        elif not (kept and kept[-1].kind == "text" and token.position < kept[-1].end):
            kept.append(token)
    return kept


def facts_in(reader: Reader, tokens: Tokens, read: Callable[[Reader, Tokens], list[Given]]) -> list[Given]:
    """What a text says. `read` reads a formula that has no form of its own here."""
    scope = reader.notation.scope
    if (macro := _macro(reader, tokens)) is not None:
        return [macro]
    is_drawn = len(split(tokens, *_DRAWN_FROM)) == 2
    body, ranges = _parted(tokens)
    own = {*scope.unknowns, *scope.declared_unknowns.macros, *scope.definitions} if scope.unknowns else set()
    if _has_subscript_in(body, ranges):
        own |= {name for name in (*scope.matrices, *scope.definitions) if reader.notation.shape(Name(name))}
    forms = (form for written in symbols_in(body) for form in (written, written.whole, written.unmarked))
    if not is_drawn and own.isdisjoint(map(reader.notation.spelling, forms)):
        return read(reader, tokens)
    bound = _ranges(reader, ranges) if ranges else {}
    # With the indices bound, no b_k is taken for a constant.
    with reader.binding(*(name for name, ends in bound.items() if ends != ())):
        found = None if is_joined(body) else _membership(reader, body)
        found = read(reader, body) if found is None else found
    for name, ends in reversed(bound.items()):
        found = [_quantified(reader, given, name, ends, ranges[0]) for given in found]
    return found


def _has_subscript_in(body: Tokens, ranges: Tokens) -> bool:
    """Whether a letter of the ranges stands in a subscript of the fact."""
    lower = (argument(body, index + 1)[0] for index, token in enumerate(body) if token.is_sign("_"))
    return any(token.kind == "name" and token.text in texts(ranges) for script in lower for token in script)


def _parted(tokens: Tokens) -> tuple[Tokens, Tokens]:
    """The fact, and the ranges that stand after or before it."""
    start = next((index for index, token in enumerate(tokens) if statements.is_quantifier(token)), None)
    if start is None:
        return _before_counting(tokens)
    body, ranges = tokens[:start], tokens[start + 1 :]
    if body and is_wrapped(tokens[start - 1 :], "("):
        body, ranges = body[:-1], ranges[:-1]
    if not body:
        later = [*outermost(ranges)][1:]
        ends = [index for index, token in later if token.is_sign(":")]
        ends = ends or [index for index, token in later if token.gap == WIDE or token.is_sign(",")][-1:]
        if not ends:
            return tokens, ()
        body, ranges = ranges[ends[0] + ranges[ends[0]].is_sign(":", ",") :], ranges[: ends[0]]
    body, ranges = (statements.without_layout(part) for part in (body, ranges))
    return (
        (body, [token for token in ranges if not statements.is_quantifier(token)]) if ranges else (tokens, ())
    )


def _before_counting(tokens: Tokens) -> tuple[Tokens, Tokens]:
    r"""`…, k = 0, 1, \dots` needs no quantifier."""
    body, *others = split(tokens, ",")
    is_counted = bool(others) and texts(others[0][1:2]) == ("==",) and ("…",) in map(texts, others)
    return (body, tokens[len(body) + 1 :]) if is_counted else (tokens, ())


def _ranges(reader: Reader, tokens: Tokens) -> _Ranges:
    parts, first = split(tokens, ","), tokens[0]
    if ("…",) in map(texts, parts) and "==" in texts(parts[0]):
        return _counted(reader, parts)
    if all(names := [name_in(reader, part) for part in parts]):
        return dict.fromkeys(names, ())
    ranges: _Ranges = {}
    for given in statements.givens(reader, tokens):
        match given:
            case MatrixDeclaration(name, rows, columns):
                if reader.notation.shape(Name(name)) != (rows, columns):
                    raise reader.fail(f"'for all' runs over a declared name: give '{show(given)}'", first)
                _put_range(reader, ranges, name, (), first)
            case Property(Name(name), "integer"):
                ranges.setdefault(name, None)
            case Property(Name(name), "real"):
                _put_range(reader, ranges, name, (), first)
            case Chain():
                try:
                    name, ends = parse_index_range(show(given))
                except InputError as error:
                    raise reader.fail(error.cause, first) from None
                _put_range(reader, ranges, name, ends, first)
            case _:
                raise reader.fail(r"a range is written \forall k \ge 0", first)
    return ranges


def _put_range(reader: Reader, ranges: _Ranges, name: str, ends: tuple[Term, ...], at: Token) -> None:
    if ranges.get(name) is not None:
        raise reader.fail("a range is over the integers, and is given once", at)
    ranges[name] = ends


def _counted(reader: Reader, parts: list[Tokens]) -> _Ranges:
    r"""k = 0, 1, \dots or i = 1, \dots, n."""
    first, dots = parts[0][0], [*map(texts, parts)].index(("…",))
    subject, start = split(parts[0], "==")[:2]
    ends = _run(reader, [start, *parts[1:dots]], parts[dots + 1 :], first)
    if not (ends and (name := name_in(reader, subject))):
        raise reader.fail(r"a range is written i = 1, \dots, n", first)
    return {name: ends}


def _run(reader: Reader, before: list[Tokens], after: list[Tokens], near: Token) -> tuple[Term, Term] | None:
    """The ends of consecutive integers, from what stands before and after the dots."""
    values = reader.read_each(before, near)
    numerals = [show(value) for value in values]
    is_run = len(values) == 1 or numerals in (["0", "1"], ["0", "1", "2"], ["1", "2"], ["1", "2", "3"])
    if not is_run or len(after) > 1:
        return None
    return values[0], reader.read(after[0], near) if after else INFINITY


def _quantified(reader: Reader, given: Given, name: str, ends: tuple[Term, ...] | None, at: Token) -> Given:
    if isinstance(given, Definition) and name in given.parameters:
        return given
    if not isinstance(given, Statement):
        raise reader.fail("'for all' follows a fact, not a declaration or a definition", at)
    if ends and not _is_index(reader, given, name):
        cause = f"'for all' with a range runs over the integers: if that is meant, give '{name} integer'"
        raise reader.fail(cause, at)
    ends = (-INFINITY, INFINITY) if ends is None else ends
    whole = Binder("all" if ends else "every", (name,), as_term(given), ends, position=at.position)
    return Property(whole, HOLDS)


def _is_index(reader: Reader, fact: Statement, name: str) -> bool:
    r"""In `\forall t > 0`, the t is not likely to be an integer."""
    scope = reader.notation.scope
    with suppress(InputError):  # reported later, with the text that it comes from
        terms = [side for link in scope.facts(fact) for side in sides(link)]
        return name in scope.integers or any(name in integer_uses(term) for term in terms)
    return True


def _membership(reader: Reader, tokens: Tokens) -> list[Given] | None:
    """Also a definition, which may stand before a range."""
    if macro := _macro(reader, tokens):
        return [macro]
    if len(parts := split(tokens, ":=")) == 2 and _sequence_in(reader, parts[0]):  # a rule for the next term
        return [Chain(tuple(reader.read_each(parts, tokens[0])), ("==",))]
    if len(parts := split(tokens, r"\perp", "⊥")) == 2 and all(parts):
        return [Property(reader.node(tokens[0], "independent", *reader.read_each(parts, tokens[0])), HOLDS)]
    if len(parts := split(tokens, *_DRAWN_FROM)) == 2 and all(parts):
        return [_uniform(reader, parts[0], tokens[len(parts[0])], parts[1])]
    parts = split(tokens, "∈")
    if len(parts) != 2 or not all(parts):
        return None
    (left, right), sign = parts, tokens[len(parts[0])]
    args: list[Term]
    if right[0].is_sign(r"\partial", "∂") and len(right) > 1:
        start = written_at(right, 1).end
        if not is_wrapped(right[start:], "("):
            raise reader.fail(r"a subgradient is written g \in \partial f(x)", right[0])
        op, args = "subgradient", [_named(reader, right[1:start]), reader.read(right[start + 1 : -1], sign)]
    elif words := next((words for words in _ARGMIN if texts(right[: len(words)]) == words), ()):
        if not (function := statements.minimised(right[len(words) - 1 :])):
            raise reader.fail(r"only a global minimum can be read: \arg\min_x f(x)", right[len(words) - 1])
        op, args = "minimizes", [_named(reader, function)]
    elif kind_of(reader, name_in(reader, right)) == "set":
        op, args = "in", [_named(reader, right)]
    else:
        return _item_in_space(reader, left, right)
    return [Property(reader.node(sign, op, x, *args), HOLDS) for x in reader.read_list(left, sign)]


def _uniform(reader: Reader, subject: Tokens, sign: Token, law: Tokens) -> Property:
    r"""`\mathrm{Unif}\{1, \dots, n\}` or `\mathcal{U}([n])`. With (a, b) or [a, b], real numbers would be meant."""
    start = next((k for k, token in enumerate(law) if token.is_sign("(", "[", r"\{")), 0)
    named, values = reader.text[sign.end : law[start].position], law[start:]
    if is_wrapped(values, "("):
        values = values[1:-1]
    if _UNIFORM.fullmatch(named.rstrip("} ").removesuffix(r"\left").rstrip("} ")) and len(values) > 2:
        parts = split(values[1:-1], ",")
        is_whole = is_wrapped(values, "[", r"\{") and all(parts)
        ends: tuple[Term, ...] | None = None
        if is_whole and values[0].text == "[" and len(parts) == 1:
            ends = (ONE, reader.read(parts[0], sign))
        elif is_whole and values[0].text != "[" and len(parts) > 2 and texts(parts[-2]) == ("…",):
            ends = _run(reader, parts[:-2], parts[-1:], sign)
        if ends:
            return Property(reader.node(sign, "uniform", reader.read(subject, sign), *ends), HOLDS)
    cause = r"the only distribution that is read is i \sim \mathrm{Unif}\{1, \dots, n\}"
    raise reader.fail(cause + r"; for an order end with \text{ as } n \to \infty", sign)


def _named(reader: Reader, tokens: Tokens) -> Name:
    if not (name := name_in(reader, tokens)):
        raise reader.fail("expected the name of a function", tokens[0])
    return Name(name, position=tokens[0].position)


def _sequence_in(reader: Reader, tokens: Tokens) -> str:
    """The declared sequence, if these tokens are one of its terms."""
    return sequence_of(reader, written_at(tokens, 0)) if is_symbol(tokens) else ""


def _item_in_space(reader: Reader, left: Tokens, right: Tokens) -> list[Given] | None:
    r"""`x_0 \in \mathbb{R}^n` only says again what the sequence's declaration does."""
    if not ((name := _sequence_in(reader, left)) and statements.is_whole_space(right)):
        return None
    size = reader.read(upper, right[0]) if (upper := written_at(right, 0).upper) else ONE
    return [] if size == reader.notation.scope.unknowns[name].size else None


def _macro(reader: Reader, tokens: Tokens) -> Definition | None:
    r"""`\phi(z) := …`; or `V_k := …`, where k is an index of a sequence on the right."""
    parts = split(tokens, ":=")
    if len(parts) != 2 or not all(parts) or tokens[0].kind != "name" or _parted(tokens)[1]:
        return None
    (left, right), notation = parts, reader.notation
    if _sequence_in(reader, left):
        return None
    written = written_at(left, 0)
    brackets = left[written.end :]
    if written.upper or (brackets and texts([brackets[0], brackets[-1]]) != ("(", ")")):
        return None
    parameters = [name_in(reader, part) for part in split(brackets[1:-1], ",")] if brackets else []
    index = name_in(reader, written.lower) if notation.scope.unknowns else ""
    if not (all(parameters) and (parameters or index)) or len({*parameters}) < len(parameters):
        return None
    inner = Reader(reader.text, replace(notation, known=notation.known | {*parameters}))
    inner.bound += parameters
    body = inner.read(right, tokens[len(left)])
    if inner.unsized:
        raise reader.fail(r"the length of this vector is not clear: write \mathbf{1}_n", inner.unsized[0])
    macros = notation.scope.declared_unknowns.macros
    is_index = any(
        index in first.names and (show(head) in macros or kind_of(reader, show(head)).endswith("sequence"))
        for head, first, *_ in (call.args for call in applications([body], "call"))
    )
    if is_index and index in body.names and index not in parameters:
        written, parameters = written.whole, [index, *parameters]
    return Definition(notation.spelling(written), body, tuple(parameters)) if parameters else None
