"""What a document's formula says or declares: relations, definitions, ranges, memberships and maps."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from verify.language.fact_terms import holds
from verify.language.latex import statements
from verify.language.latex.documents.document_cursor import DocumentCursor
from verify.language.latex.documents.document_symbols import size_of
from verify.language.latex.documents.document_terms import DEFINES, FUNCTION, HEADED, SET, letter_of, slot_of
from verify.language.latex.documents.document_tokens import SAYING, is_capital, mentions
from verify.language.latex.lexer import Token, Tokens, closing, has, is_wrapped, places_of, split, texts
from verify.language.latex.notation import is_symbol, written_at
from verify.language.latex.statements import space_letter
from verify.language.latex.vocabulary import CONES, MATRIX_ORDERS, QUANTIFIERS, RELATIONS
from verify.language.parser import relation
from verify.language.term_parts import is_a
from verify.language.tree import (
    INFINITY,
    ONE,
    Chain,
    Given,
    MatrixDeclaration,
    Name,
    Number,
    Property,
    Term,
    UnknownDeclaration,
    apply,
)

_PERPENDICULAR, _SUBSET = (r"\perp", r"\bot", "⊥"), (r"\subset", r"\subseteq")
_SIGNS = (*SAYING, ":=", "=:", ":", *_PERPENDICULAR)
_ORTHANTS = {"": "", "+": "has nonnegative entries", ">=0": "has nonnegative entries"}
_ORTHANTS |= {"++": "has positive entries", ">0": "has positive entries"}
_CONES = {"R": _ORTHANTS, "S": CONES}


def givens(reader: DocumentCursor, tokens: Tokens) -> list[Given]:
    commas = [
        replace(token, kind="sign", text=",") if token.text.strip(", ") in ("and", *QUANTIFIERS) else token
        for token in tokens
    ]
    parts = [part for part in split(commas, ",", ";") if part]
    found: list[Given] = []
    subjects: list[Tokens] = []
    index = 0
    while index < len(parts):
        part, end = parts[index], index + 1
        if not has(part, *_SIGNS):
            subjects.append(part)
        else:
            while end < len(parts) and not has(parts[end], *_SIGNS):
                end += 1
            cut = places_of(part, *_SIGNS)[0]
            if index and statements.is_shared_range(parts[index - 1], part[cut:]) and is_symbol(part[:cut]):
                raise reader.fail("does each bound hold for both names? Give them one by one", part[0])
            rest, listed = part[cut + 1 :], parts[index + 1 : end]
            is_counted = any(has(value, "…") or value[0].kind == "digit" for value in listed)
            is_counted &= not any(is_symbol(value) and written_at(value, 0).lower for value in listed[:1])
            if part[cut].is_sign("==") and is_counted:
                found += _counted(reader, [*subjects, part[:cut]], [rest, *listed], part[cut])
            else:
                # The x of `\forall x, f(x) > 0` is not said to be positive.
                shared = [one for one in subjects if not (is_symbol(one) and mentions(part, [one]))]
                is_alike = has(part, "∈", ":", "…") or is_symbol(part[:cut])
                is_alike |= not any(map(is_symbol, shared))
                found += _said_of(reader, [*(shared if is_alike else ()), part[:cut]], part[cut], rest)
                end = index + 1
            subjects = []
        index = end
    if not found or any(not is_symbol(subject) for subject in subjects):
        raise reader.fail(r"expected a relation such as = or \le", statements.start_of(tokens))
    return found


def _said_of(reader: DocumentCursor, subjects: list[Tokens], sign: Token, rest: Tokens) -> list[Given]:
    is_family = any(has(subject, "…") for subject in subjects[:-1]) or texts(subjects[-1][:1]) == ("…",)
    if is_family:
        subjects = [part for subject in subjects for part in split(subject, "…") if part]
    if not (rest and all(subjects)) or (subjects[1:] and any(one[0].kind == "digit" for one in subjects)):
        raise reader.fail("this needs something on each side", sign)
    found: list[Given] = []
    for subject in subjects:
        if sign.is_sign(":"):
            found += _map(reader, subject, sign, rest)
        elif sign.is_sign("∈"):
            found += _membership(reader, subject, sign, rest, is_family)
        elif sign.is_sign(*_SUBSET):
            found += _subset(reader, subject, sign, rest)
        elif sign.is_sign(*_PERPENDICULAR):
            found.append(holds("perpendicular", reader.read(subject, sign), reader.read(rest, sign)))
        else:
            found += _relations(reader, [*subject, sign, *rest])
    return list(dict.fromkeys(found))


def _relations(reader: DocumentCursor, tokens: Tokens) -> list[Given]:
    r"""`A = B^T B \in R^{n \times n}` also declares A."""
    tokens, *spaces = split(tokens, "∈")
    kinds = (*RELATIONS, *MATRIX_ORDERS, ":=", "=:")
    signs, sides = [tokens[place] for place in places_of(tokens, *kinds)], split(tokens, *kinds)
    if not signs or len(spaces) > 1:
        raise reader.fail("this relation cannot be read", tokens[0])
    found: list[Given] = []
    if spaces:
        is_equal = {*texts(signs)} <= {"==", ":="}
        found += _membership(reader, sides[0 if is_equal else -1], signs[-1], spaces[0], False)
    if signs[0].text in ("==", ":=") and len(signs) == 1 and (function := _minimised(reader, sides[1])):
        return [*found, holds("minimizes", reader.read(sides[0], signs[0]), function)]
    for place in reversed(range(1, len(signs))):
        if texts(sides[place]) == ("…",) and signs[place - 1].text == signs[place].text != "!=":
            del sides[place], signs[place]
    terms = reader.read_each(sides, signs[0])
    if RELATIONS.issuperset(texts(signs)):
        return [*found, Chain(tuple(terms), texts(signs))]
    for sign, left, right in zip(texts(signs), terms, terms[1:], strict=False):
        if sign in (":=", "=:"):
            found.append(Chain((left, right) if sign == ":=" else (right, left), (DEFINES,)))
        else:
            found.append(relation(sign, left, right))
    return found


def _counted(reader: DocumentCursor, names: list[Tokens], values: list[Tokens], sign: Token) -> list[Given]:
    r"""k = 0, 1, \dots or i = 1, \dots, n."""
    starts: list[Term] = []
    ends: list[Term] = []
    side, is_open = starts, False
    for value in values:
        for place, part in enumerate(split(value, "…")):
            side, is_open = (ends, True) if place else (side, is_open)
            side += [reader.read(part, sign)] if part else []
    steps = pairwise(starts)
    is_run = all(b == a + 1 or (isinstance(a, Number) and b == Number(a.value + 1)) for a, b in steps)
    is_whole = all(term.value.denominator == 1 for term in starts if isinstance(term, Number))
    if not (starts and is_run and is_whole) or (ends and is_a(ends[-1], "item")) or is_a(starts[0], "/"):
        raise reader.fail(r"a range is written i = 1, \dots, n", sign)
    low, high = starts[0], ends[-1] if ends else INFINITY if is_open else starts[-1]
    if isinstance(high, Number) and (low.names or (isinstance(low, Number) and low.value > high.value)):
        low, high = high, low  # it counts down
    found: list[Given] = []
    for term in reader.read_each(names, sign):
        from_low: list[Given] = [Property(term, "integer"), Chain((term, low), (">=",))]
        found += from_low if high == INFINITY else statements.integer_between(low, term, high)
    return found


def _space(reader: DocumentCursor, tokens: Tokens) -> tuple[Term, Term, str] | None:
    """The rows and columns of what is in this set, and the property that it has."""
    letter = space_letter(tokens)
    if letter not in _CONES or not (written := written_at(tokens, 0)).upper:
        return None
    cone = _CONES[letter].get("".join(texts([*written.lower, *written.marks])))
    sizes = [size_of(reader, part) for part in split(written.upper, "×")]
    if cone is None or len(sizes) > 2:
        return None
    return sizes[0], sizes[-1] if len(sizes) == 2 or letter == "S" else ONE, cone


def _slot(term: Term, is_family: bool) -> str:
    if is_family and is_a(term, "item"):
        return slot_of(apply("item", term.args[0], *[Name("?")] * len(term.args[1:])))
    return slot_of(term)


def _membership(
    reader: DocumentCursor, left: Tokens, sign: Token, right: Tokens, is_family: bool
) -> list[Given]:
    right, *wider = split(right, *_SUBSET, "==", ":=")
    if not right or has(right, *_SIGNS):
        raise reader.fail("this set cannot be read", sign)
    if wider:
        sets = (wider[-1], right)
        return [given for part in sets for given in _membership(reader, left, sign, part, is_family)]
    is_sphere = space_letter(right) == "S" and not any(map(is_capital, left[:1]))
    if not is_sphere and (space := _space(reader, right)):
        rows, columns, cone = space
        subject = reader.read_subject(left, sign, "name" * (columns == ONE))  # a vector's superscript counts
        if not (isinstance(subject, Name) or is_a(subject, *HEADED)):
            raise reader.fail("only a name, an item or a function's value can be declared", sign)
        declaration = MatrixDeclaration(_slot(subject, is_family), rows, columns)
        return [declaration, Property(subject, cone)] if cone else [declaration]
    subject = reader.read(left, sign)
    if space_letter(right) == "C":
        return [Property(subject, "complex")]
    if right[0].is_sign(r"\partial", "∂") and is_a(value := reader.read(right[1:], sign), "at"):
        return [holds("subgradient", subject, *value.args)] if len(value.args) == 2 else []
    if function := _minimised(reader, right):
        return [holds("minimizes", subject, function)]
    is_segment = any("bold" in token.style for token in left) or letter_of(subject) in reader.notation.vectors
    if is_wrapped(right, r"\{") and has(right[1:-1], "…"):
        if counted := reader.attempt(lambda: _counted(reader, [left], split(right[1:-1], ","), sign)):
            return counted
    elif (space_letter(right) in ("R", "Z", "N") or (is_wrapped(right, "(", "[") and not is_segment)) and (
        numbers := reader.attempt(lambda: statements.membership(reader, left, sign, right))
    ):
        return numbers
    found: list[Given] = [holds("in", subject, reader.named(right) or reader.piece(right))]
    end = closing(right, 0)
    power = written_at(right, end) if right[0].nesting and end < len(right) else None
    if power and power.upper and power.end == len(right) and letter_of(subject):  # as in [0, 1]^n
        sizes = [size_of(reader, part) for part in split(power.upper, "×")]
        found.insert(0, MatrixDeclaration(_slot(subject, is_family), *[*sizes, ONE][:2]))
    return found


def _subset(reader: DocumentCursor, left: Tokens, sign: Token, right: Tokens) -> list[Given]:
    r"""`C \subseteq R^n` declares a set, and `\{x_k\} \subset R^n` a family."""
    if left[0].is_sign("(", r"\{"):
        members = [part for part in split(left[1 : closing(left, 0)], ",") if is_symbol(part)]
        return [given for member in members for given in _membership(reader, member, sign, right, True)]
    if not (named := reader.named(left)):
        raise reader.fail("this set cannot be read", sign)
    space = _space(reader, right)
    return [UnknownDeclaration(letter_of(named), SET, space[0] if space and space[1] == ONE else None)]


def _map(reader: DocumentCursor, left: Tokens, sign: Token, right: Tokens) -> list[Given]:
    end = written_at(left, 0).end
    left = left[:end] if is_wrapped(left[end:], "(") else left
    named, sides = reader.named(left), split(right, "→", r"\mapsto")
    if not named or len(sides) != 2 or not all(sides):
        raise reader.fail(r"a function is declared as f : \mathbb{R}^n \to \mathbb{R}", sign)
    domain, values = _space(reader, split(sides[0], *_SUBSET)[-1]), _space(reader, sides[1])
    letter, size = letter_of(named), domain[0] if domain and domain[1] == ONE else None
    found: list[Given] = [UnknownDeclaration(letter, FUNCTION, size)]
    if values:
        found.append(MatrixDeclaration(f"{letter}({len(split(sides[0], '×'))})", *values[:2]))
    return found


def _minimised(reader: DocumentCursor, tokens: Tokens) -> Term | None:
    return reader.named(statements.minimised(tokens)) if texts(tokens[:1]) == ("argmin",) else None
