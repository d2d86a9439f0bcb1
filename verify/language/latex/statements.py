"""LaTeX statements and givens: relations, memberships and definitions."""

from __future__ import annotations

import re
from dataclasses import replace

from verify.errors import InputError
from verify.language.latex.formulas import Reader
from verify.language.latex.lexer import (
    WIDE,
    Token,
    Tokens,
    has,
    is_wrapped,
    outermost,
    split,
    texts,
    tokenize,
    unbraced,
)
from verify.language.latex.notation import is_symbol, signature, symbols_in, written_at
from verify.language.latex.vocabulary import CONES, COUNTING, MATRIX_ORDERS, QUANTIFIERS, RELATIONS
from verify.language.parser import interval, relation
from verify.language.tree import (
    MATRIX_PROPERTIES,
    ONE,
    ZERO,
    Chain,
    Definition,
    FromZero,
    Given,
    MatrixDeclaration,
    Name,
    Property,
    Statement,
    Term,
)

_PROPERTIES = {name: name for name in (*MATRIX_PROPERTIES, "integer", "real")}
_PROPERTIES |= {"nonsingular": "invertible", "positive semi-definite": "positive semidefinite"}
_TRAILING_WORDS = re.compile(
    rf"(?<=[\s$])(?:is\s+(?:an?\s+)?)?({'|'.join(_PROPERTIES)}|matrix(?=\(.*\)\s*$))(?=\(|\s*\.?\s*$)"
)
_QUALIFIER = re.compile(r"(?<=\s)[a-z]{3,}[\s,-]*$")  # as in `strictly diagonal`
_IN_LAW = re.compile(r"\\(?:overset|stackrel)\s*(?:\\[a-z]+\b|[{\s])*(?:[dD]|law|dist)\s*\}")
_MATH_SHIFTS = (r"\(", r"\)", r"\[", r"\]")
_SIGN_OF_SET = {"+": ">=", "++": ">", ">0": ">", ">=0": ">=", "-": "<=", "<0": "<", "<=0": "<="}


def formula_tokens(text: str) -> list[Token]:
    """The tokens of a formula that was pasted with its delimiters, alignment and final punctuation."""
    words = _TRAILING_WORDS.search(text)
    if words and (qualifier := _QUALIFIER.search(text, 0, words.start())):
        cause = "these words cannot be read: give one property at a time, and a sign as a relation"
        raise InputError(cause, text, qualifier.start())
    blanked = text[: words.start()] + " " * len(words.group()) + text[words.end() :] if words else text
    tokens = [token for token in tokenize(blanked) if not token.is_sign(*_MATH_SHIFTS)]
    if words:
        tokens.append(Token("text", words.group(1), words.start(), words.end()))
        tokens.sort(key=lambda token: token.position > words.start())
    return without_layout(tokens)


def without_layout(tokens: Tokens) -> list[Token]:
    """Drop alignment and final punctuation. A new line becomes a wide space, which no product crosses."""
    kept: list[Token] = []
    broken, environments = False, 0
    for token in tokens:
        environments += (token.kind == "begin") - (token.kind == "end")
        if not environments and token.is_sign("&", "\\\\"):
            broken |= token.text != "&"
        else:
            kept.append(replace(token, gap=WIDE) if broken else token)
            broken = False
    while kept and kept[-1].is_sign(".", ",", ";"):
        kept.pop()
    return list(unbraced(kept))


def start_of(tokens: Tokens) -> Token:
    return tokens[0] if tokens else Token("stop", "", 0, 0)


def statement(reader: Reader, tokens: Tokens) -> Statement:
    first, *others = _relations(reader, tokens)
    if others:
        raise reader.fail("a chain of matrix inequalities is several statements: check each", tokens[0])
    return first


def _relations(reader: Reader, tokens: Tokens) -> list[Statement]:
    with reader.inside(tokens, start_of(tokens)):
        _refuse_second_formula(reader, tokens)
        terms, signs = [reader.expression()], []
        words = re.sub(r"^(is|are)\s+(an?\s+)?", "", reader.next.text)
        if reader.next.kind == "text" and words in _PROPERTIES:
            reader.index += 1
            return [Property(terms[0], _PROPERTIES[words])]
        while (token := reader.next) and reader.take(*RELATIONS, *MATRIX_ORDERS):
            if reader.notation.scope.is_random and _IN_LAW.match(reader.text, token.position):
                raise reader.fail("the language has no equality in distribution", token)
            signs.append(token.text)
            terms.append(reader.expression())
        if not signs:
            raise reader.unexpected(r"a relation such as = or \le")
        if reader.next.is_sign(",", ";", r"\forall"):
            raise reader.fail("this goes on after the statement: pass its conditions as givens")
    if RELATIONS.issuperset(signs):
        return [Chain(tuple(terms), tuple(signs))]
    return list(map(relation, signs, terms, terms[1:]))


def _refuse_second_formula(reader: Reader, tokens: Tokens) -> None:
    r"""`x = 1 \\ -y = 2` is not the chain x = 1 - y = 2."""
    related, start = False, None
    for _, token in outermost(tokens):
        if token.gap == WIDE:
            start = token if related and token.is_sign("-") else None
        if token.is_sign(*RELATIONS):
            if start:
                raise reader.fail("a second formula seems to start here: give one at a time", start)
            related = True


def givens(reader: Reader, tokens: Tokens) -> list[Given]:
    r"""One text can hold several: `a, b > 0, \quad x \in \mathbb{R}^n`."""
    _refuse_quantified(reader, tokens)
    commas = [
        replace(token, kind="sign", text=",")
        if is_quantifier(token) or (token.kind, token.text) == ("text", "and")
        else token
        for token in tokens
    ]
    parts = [part for part in split(commas, ",", ";") if part] or [commas]
    found: list[Given] = []
    subjects: list[Tokens] = []
    for before, part in zip([(), *parts], parts, strict=False):
        named = written_at(part, 0).end if part and part[0].kind == "name" else 0
        if named and named == len(part) and part is not parts[-1]:
            subjects.append(part)
            continue
        if subjects and not (named and _starts_a_condition(part[named:])):
            raise reader.fail("a list of names must end in a name with its condition", part[0])
        if named and is_shared_range(before, part[named:]):
            raise reader.fail("does each bound hold for both names? Give them one by one", part[0])
        for subject in [*subjects, part[:named]]:
            found += one_given(reader, [*subject, *part[named:]])
        subjects = []
    return found


def is_quantifier(token: Token) -> bool:
    return token.kind in ("sign", "text") and token.text.strip(", ") in (*QUANTIFIERS, "∀")


def _refuse_quantified(reader: Reader, tokens: Tokens) -> None:
    r"""`a \le b \ \forall b > 0` says more than `a \le b` and `b > 0` do."""
    for index, token in outermost(tokens):
        before, after = tokens[:index], tokens[index + 1 :]
        is_universal = is_quantifier(token) and token.text.strip(", ") != "for"
        if not is_universal or not has(before, *RELATIONS, *MATRIX_ORDERS) or any(map(is_quantifier, before)):
            continue
        if {w.signature for w in symbols_in(before)} & {w.signature for w in symbols_in(after)}:
            cause = "this 'for all' is read only of a declared vector or unknown: for one value, drop it"
            raise reader.fail(cause, token)


def _starts_a_condition(rest: Tokens) -> bool:
    """Of the name before it alone, unlike the `- 1 > 0` of `x, y - 1 > 0`."""
    return not rest or rest[0].kind == "text" or rest[0].is_sign(*RELATIONS, *MATRIX_ORDERS, "∈", ":=")


def is_shared_range(before: Tokens, rest: Tokens) -> bool:
    """As in 0 < a, b < 1."""
    signs = ("<", "<=") if rest and rest[0].is_sign("<", "<=") else (">", ">=")
    sides = split(before, *signs)
    is_bound = len(sides) == 2 and bool(sides[1]) and sides[1][0].kind == "name"
    return is_bound and before[0].kind != "name" and bool(rest) and rest[0].is_sign(*signs)


def one_given(reader: Reader, tokens: Tokens) -> list[Given]:
    for index, token in outermost(tokens):
        left, right = tokens[:index], tokens[index + 1 :]
        if token.is_sign(":=", "=:"):
            left, right = (left, right) if token.text == ":=" else (right, left)
            return [Definition(own_name(reader, left, token), reader.read(right, token))]
        if token.is_sign("∈"):
            return membership(reader, left, token, right)
        if token.kind == "text" and token.text == "matrix":
            sizes = reader.read_list(right[1:-1], token)
            if len(sizes) != 2:
                raise reader.fail("a matrix is declared as A matrix(rows, columns)", token)
            return [MatrixDeclaration(own_name(reader, left, token), *sizes)]
    return list(_relations(reader, tokens))


def own_name(reader: Reader, tokens: Tokens, sign: Token) -> str:
    subject = reader.read_subject(tokens, sign, "name")
    if not isinstance(subject, Name):
        raise reader.fail("only a name can be declared or defined", tokens[0])
    return subject.name


def membership(reader: Reader, left: Tokens, sign: Token, right: Tokens) -> list[Given]:
    if right and right[0].kind == "name" and right[0].style in ("bb", "bold", ""):
        return _number_set(reader, left, sign, right)
    subject = reader.read_subject(left, sign, "range")
    brackets, parts = texts([*right[:1], *right[-1:]]), split(right[1:-1], ",")
    if brackets == ("[", "]") and len(parts) == 1:
        return integer_between(ONE, subject, reader.read(parts[0], sign))
    if brackets == (r"\{", r"\}") and [texts(part) for part in parts[:-1]] in COUNTING:
        return integer_between(reader.read(parts[0], sign), subject, reader.read(parts[-1], sign))
    if len(parts) != 2 or brackets[0] not in ("(", "[") or brackets[1] not in (")", "]"):
        raise reader.fail(r"expected \mathbb{R}, \mathbb{Z}, \mathbb{R}^{n \times m} or an interval", sign)
    low, high = reader.read_each(parts, sign)
    return interval(subject, low, high, "".join(brackets))


def integer_between(low: Term, subject: Term, high: Term) -> list[Given]:
    return [Property(subject, "integer"), Chain((low, subject, high), ("<=", "<="))]


def _number_set(reader: Reader, left: Tokens, sign: Token, right: Tokens) -> list[Given]:
    written = written_at(right, 0)
    letter, limit = written.head.text, "".join(texts([*written.lower, *written.marks]))
    unreadable = reader.fail("this set cannot be read", right[0])
    if written.end != len(right) or (not written.head.style and letter != "R"):
        raise unreadable
    if written.upper and letter in ("R", "S"):
        sizes = reader.read_each(split(written.upper, "×"), sign)
        name = own_name(reader, left, sign)
        if letter == "R" and len(sizes) <= 2 and not limit:
            return [MatrixDeclaration(name, *[*sizes, ONE][:2])]
        is_sphere = not limit and name.islower()
        if letter == "S" and len(sizes) == 1 and limit in CONES and not is_sphere:
            return [MatrixDeclaration(name, sizes[0], sizes[0]), Property(Name(name), CONES[limit])]
    if written.upper or letter not in ("R", "Z", "N"):
        raise unreadable
    subject = reader.read_subject(left, sign, "range")
    kind = Property(subject, "real" if letter == "R" else "integer")
    if letter == "N":
        if not limit and not reader.notation.in_document:
            if isinstance(subject, Name):
                return [kind, FromZero((subject, ZERO), (">=",))]
            cause = r"\mathbb{N} is ambiguous: write \mathbb{Z}_{\ge 0} or \mathbb{Z}_{>0}"
            raise reader.fail(cause, right[0])
        limit = {"": ">=0", "0": ">=0", "+": ">0", "*": ">0"}.get(limit, limit)
    elif limit in ("+", "-") and written.marks:
        limit = ">0" if limit == "+" else "<0"  # as ℤ⁺ and ℝ⁺ are used, against ℝ₊
    if limit == ">=1":
        return [kind, Chain((subject, ONE), (">=",))]
    if limit and limit not in _SIGN_OF_SET:
        raise unreadable
    return [kind, Chain((subject, ZERO), (_SIGN_OF_SET[limit],))] if limit else [kind]


def space_letter(tokens: Tokens) -> str:
    r"""The R of \mathbb{R}^n; empty if these tokens are no such set."""
    if not tokens or written_at(tokens, 0).end != len(tokens):
        return ""
    head, is_cone = tokens[0], texts(written_at(tokens, 0).lower[:1]) == ("+",)
    is_set = head.style == "bb" or head.text in ("R", r"\R") or (head.style == "bold" and head.text in "SZNC")
    return head.text.lstrip("\\") if is_set or (head.text == "S" and is_cone) else ""


def is_whole_space(tokens: Tokens) -> bool:
    r"""\mathbb{R} or \mathbb{R}^n, and no part of it."""
    return space_letter(tokens) == "R" and not (written_at(tokens, 0).lower or written_at(tokens, 0).marks)


def minimised(tokens: Tokens) -> Tokens:
    r"""The f of `\min f` or `\min_x f(x)`, if that is over the whole space."""
    written = written_at(tokens, 0)
    (variable, *spaces), rest = split(written.lower, "∈"), tokens[written.end :]
    if not rest or (variable and not is_symbol(variable)) or not all(map(is_whole_space, spaces)):
        return ()
    end = written_at(rest, 0).end
    point = rest[end + 1 : -1] if is_wrapped(rest[end:], "(") else ()
    is_at_variable = is_symbol(point) and (not variable or signature(point) == signature(variable))
    return rest[:end] if is_at_variable or not rest[end:] else ()
