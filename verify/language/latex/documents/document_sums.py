"""A document's sums, products and extrema: what varies in each, and how far it reaches."""

from __future__ import annotations

from dataclasses import replace

from verify.language.ellipses import pattern_of
from verify.language.latex import operators
from verify.language.latex.cursor import BRACKETS
from verify.language.latex.documents.document_cursor import DocumentCursor
from verify.language.latex.documents.document_terms import Extremum, letter_of
from verify.language.latex.documents.document_tokens import (
    COMPARING,
    SAYING,
    mentions,
    pair_in,
    suspects,
    variables,
)
from verify.language.latex.lexer import (
    WIDE,
    Token,
    Tokens,
    has,
    is_wrapped,
    outermost,
    split,
    texts,
    unbraced,
)
from verify.language.latex.notation import is_symbol, written_at
from verify.language.latex.statements import is_whole_space
from verify.language.latex.vocabulary import RELATIONS
from verify.language.term_parts import applications
from verify.language.tree import Binder, Chain, Name, Term, total

_BOUNDS = {"min": "<=", "inf": "<=", "max": ">=", "sup": ">="}


def big_operator(reader: DocumentCursor) -> Term:
    r"""\sum or \prod."""
    start = reader.index
    token, lower, upper = reader.scripted()
    ranges = reader.attempt(lambda: operators.ranges_of(reader, token, lower, upper))
    if ranges and sum(has(part, *SAYING) for part in split(lower, ",")) < 2 + (not has(lower, "==", "∈")):
        body = _summand(reader, start, variables(lower), [name for name, _, _ in ranges])
        return operators.over_ranges(reader, token, ranges, body)
    symbols = _indices(reader, lower)
    names = [term.name for term in map(reader.named, symbols) if isinstance(term, Name)]
    if token.text == r"\prod" or not names or len(names) < len(symbols):
        return reaching(reader, start, lower, "opaque")
    sides = split(lower, *SAYING, ":", r"\mid", "|")
    is_member = len(sides) == 2 and has(lower, "∈") and not has(sides[1], ",", ";") and all(sides)
    region: tuple[Term, ...] = ()
    if is_member and not upper and (lower[0].kind == "name" or lower[0].is_sign("(")):
        named = reader.named(sides[1])
        region = (named if isinstance(named, Name) else reader.piece(sides[1]),)
    elif upper or any(part.kind != "name" and not part.is_sign(",", "'") for part in lower):
        # With several indices the range keeps them as parts, which covers a sum over only some of them.
        is_member, scripts = False, [*lower, replace(token, text="^"), *upper] if upper else lower
        region = (reader.piece(scripts, bound=symbols * (len(names) == 1)),)
    body = _summand(reader, start, symbols, names)
    is_joint = bool(region) and not (is_member and lower[0].kind == "name")
    for group in [names] if is_joint else [[name] for name in reversed(names)]:
        body = Binder("over", tuple(group), body, region, position=token.position)
    return reader.limited(body, token)


def _indices(reader: DocumentCursor, lower: Tokens) -> list[Tokens]:
    """Nothing, if it is not clear what varies. The reader stands before the summand."""
    body = reader.tokens[reader.index : reader.product_end()]
    if not lower:
        scripts = (token for index in range(len(body)) for token in written_at(body, index).lower)
        free = {t.text: t for t in scripts if t.kind == "name" and t.text not in reader.bound}
        return [[*free.values()]] if [*free] in (["i"], ["j"], ["k"]) else []

    def is_given(symbol: Tokens) -> bool:
        reader.spend(len(reader.everything) // 4)
        return symbol[0].text in reader.bound or mentions(reader.everything, [symbol])

    symbols, sides = variables(lower), split(lower, *COMPARING)
    if (pair := pair_in(lower)) and len(others := [side for side in pair if not is_given(side)]) == 1:
        return others
    if len(symbols) > 1:
        if pair:
            reader.doubt(f"a sum is read as over both {lower[0].text} and {lower[2].text}")
        # In a sum over the (u, v) in E, the u may be given.
        return [] if has(lower, *SAYING) and any(map(is_given, symbols)) else symbols
    is_reversed = len(sides) == 2 and is_symbol(sides[1]) and mentions(body, sides[1:])
    return [] if is_reversed and not mentions(body, symbols) else symbols


def _summand(reader: DocumentCursor, start: int, symbols: list[Tokens], names: list[str]) -> Term:
    """It goes on over the terms that use its index."""
    token, tokens = reader.tokens[start], reader.tokens
    end = reach(reader, symbols, by_entry=False)
    with reader.binding(*names):
        body = reader.product()
        while reader.index < end and (sign := reader.next).is_sign("+", "-"):
            following = tokens[reader.index + 1 : reader.product_end(reader.index + 1)]
            if token.text != r"\sum" or not mentions(following, symbols) or mentions(tokens[:start], symbols):
                raise reader.fail(f"does the sum or product over {names[0]} go on here? Add brackets")
            if start and not tokens[start - 1].is_sign("+"):
                reader.doubt(f"the sum over {names[0]} is read as going on after the {sign.text}")
            reader.index += 1
            body = reader.node(sign, sign.text, body, reader.product())
    operators.refuse_loose_factor(reader, token, names, body)
    return body


def reach(reader: DocumentCursor, symbols: list[Tokens], *, by_entry: bool = True) -> int:
    """The end of the last term that uses one of the symbols. If the first has only entries, those count."""
    tokens, start = reader.tokens, reader.index
    end = place = reader.product_end()
    if end == start:
        raise reader.unexpected("what this operator applies to")
    by_entry = by_entry and not mentions(tokens[start:end], symbols)
    while tokens[place].is_sign("+", "-"):
        first, place = place + 1, reader.product_end(place + 1)
        reader.spend(place - first)
        end = place if mentions(tokens[first:place], symbols, by_entry=by_entry) else end
    return end


def reaching(reader: DocumentCursor, start: int, lower: Tokens, op: str) -> Term:
    """The operator at `start` with all that it covers, as one piece. The reader stands after its scripts."""
    tokens, token, symbols = reader.tokens, reader.tokens[start], variables(lower)
    end, first_end = reach(reader, suspects(lower)), reader.product_end()
    is_point = token.text.startswith("arg")
    is_unclear = end > first_end and (not symbols or mentions(tokens[:start], symbols))
    if is_wrapped(tokens[reader.index : first_end], r"\{", "["):
        end = first_end
    elif is_unclear or (tokens[end].is_sign("+", "-") and (is_point or not lower)):
        if start or has(tokens, *SAYING, ","):
            raise reader.fail(f"it is not clear how far {reader.source(token)} reaches: add brackets", token)
        end = len(tokens) - 1
    if any(t.gap == WIDE and not t.is_sign("+", "-") for _, t in outermost(tokens[reader.index + 1 : end])):
        raise reader.fail("a second formula, such as a constraint, seems to start after this", token)
    reader.index = end
    return reader.since(start, op, symbols if len(symbols) == 1 and not has(lower, *COMPARING) else ())


def extremum(reader: DocumentCursor) -> Term:
    start, token = reader.index, reader.next
    written = written_at(reader.tokens, start)
    is_listed = bool(written.upper) or "…" in texts(written.lower) or has(written.lower, "<=", "<", "∈")
    if token.kind == "function" and (is_listed or not written.lower):
        term = reader.attempt(lambda: operators.function(reader))
        end, reader.index = reader.index, written.end
        if term and (not written.lower or end == reach(reader, variables(written.lower))):
            reader.index = end
            return term
    reader.index = written.end
    op = "opaque" if token.text.startswith("arg") else "quantity"
    if not written.lower and reader.next.is_sign(*BRACKETS):
        return reader.through_bracket(start, op)
    term = reaching(reader, start, written.lower, op)
    body = reader.tokens[written.end : reader.index]
    is_plain = token.text in _BOUNDS and written.lower and not written.upper and not written.marks
    if is_plain and (found := reader.attempt(lambda: _opened(reader, token, written.lower, body))):
        reader.notation.extrema[letter_of(term)] = found
    return term


def _opened(reader: DocumentCursor, token: Token, lower: Tokens, body: Tokens) -> Extremum | None:
    """Only if one name varies, over a whole space or under plain relations."""
    symbols = variables(lower)
    variable = reader.named(symbols[0]) if len(symbols) == 1 else None
    if not isinstance(variable, Name) or variable.name in (*"ijklmnt", *reader.bound):
        return None
    conditions = []
    for clause in split(unbraced(lower[1:]) if lower[0].is_sign(r"\substack") else lower, ",", "\\\\"):
        sides, signs = split(clause, *RELATIONS), [part.text for part in clause if part.is_sign(*RELATIONS)]
        space = split(clause, "∈")[-1]
        if signs and len(signs) == len(sides) - 1:
            conditions.append(Chain(tuple(reader.read_each(sides, token)), tuple(signs)))
        elif not (is_symbol(clause) or (is_whole_space(space) and space[0].style == "bb")):
            return None
    inner = body[1:-1] if is_wrapped(body, r"\{") else body
    return Extremum(_BOUNDS[token.text], variable.name, reader.read(inner, token), tuple(conditions))


def dotted_sum(reader: DocumentCursor, tokens: Tokens) -> Term | None:
    r"""a_1 + \dots + a_n, if its terms plainly follow a pattern."""
    parts = split(tokens, "+")
    if texts(tokens).count("…") != 1 or ("…",) not in map(texts, parts[1:-1]):
        return None
    dots = [*map(texts, parts)].index(("…",))
    before = reader.read_each(parts[:dots], tokens[0])
    last, *after = reader.read_each(parts[dots + 1 :], tokens[0])
    has_items = applications([last], "item")
    for start in range(max(0, dots - 4), dots):
        is_apart = not start or (has_items and not before[start - 1].names & before[start].names)
        if is_apart and (whole := pattern_of("sum", before[start:], last)):
            return reader.limited(total([*before[:start], whole, *after]), tokens[0])
    return None
