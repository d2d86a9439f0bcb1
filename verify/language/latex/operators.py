"""Functions, sums, products, limits, norms and matrices in LaTeX, and how far each reaches."""

from __future__ import annotations

from verify.language.latex.calculus_terms import ARROWS, target
from verify.language.latex.cursor import Cursor
from verify.language.latex.lexer import Token, Tokens, argument, closing, outermost, places_of, split, texts
from verify.language.latex.vocabulary import (
    COUNTING,
    FUNCTIONS,
    LOOSE_PRODUCTS,
    MATRIX_ENVIRONMENTS,
    NORM_SUBSCRIPTS,
)
from verify.language.substitution import fresh
from verify.language.term_parts import applications, is_a
from verify.language.tree import INFINITY, ONE, PI, Binder, Name, Number, Term, apply

_RECIPROCALS = {"cot": ("cos", "sin"), "coth": ("cosh", "sinh"), "sec": ("", "cos"), "csc": ("", "sin")}
_WAVES = {"sin", "cos", "tan", "sinh", "cosh", "tanh", *_RECIPROCALS}
_BIG = (r"\sum", r"\prod", r"\lim")
_BINDERS = {r"\sum": "sum", r"\prod": "prod", "max": "maximum", "min": "minimum"}
Range = tuple[str, Term, Term]


def function(reader: Cursor) -> Term:
    token, lower, upper = reader.scripted()
    name = FUNCTIONS[token.text]
    if lower and name in ("min", "max"):
        return _extreme(reader, token, lower, upper)
    if lower and name != "log":
        raise reader.fail("this subscript cannot be read", token)
    if name in ("min", "max"):
        parts = split(reader.bracketed(), ",") if reader.next.is_sign("(", "[", r"\{") else []
        if len(parts) < 2 or upper:
            raise reader.fail(f"{name} is read as \\{name}\\{{a, b\\}}", token)
        return reader.node(token, name, *reader.read_each(parts, token))
    if upper and (upper[0].is_sign("-", "(", "*")):
        if texts(upper) != ("-", "1") or name not in ("sin", "cos", "tan"):
            cause = "this superscript may be an inverse or an iteration: put it after a bracket"
            raise reader.fail(cause, token)
        name, upper = f"a{name}", ()
    term = _applied(reader, token, name, operand_of(reader, token, name))
    if lower:
        term = reader.node(token, "/", term, reader.node(token, "log", reader.read(lower, token)))
    return reader.node(token, "^", term, reader.read(upper, token)) if upper else term


def _extreme(reader: Cursor, token: Token, lower: Tokens, upper: Tokens) -> Term:
    """In `0 ≤ t ≤ 1` the t is likely to be real, unless it is an index."""
    signs = {part.text for _, part in outermost(lower) if part.kind == "sign"}
    is_first_few = "∈" in signs and "[" in texts(lower) and "," not in texts(lower)  # as i ∈ [n]
    is_listed = bool(upper) or "…" in texts(lower) or is_first_few
    cause = "an extremum over a set cannot be read, only one over finitely many integers"
    if not (is_listed or signs <= {"<", "<=", ",", "+", "-"}):
        raise reader.fail(cause, token)
    reader.has_binder = True
    whole = inner = _ranged(reader, token, lower, upper)
    while isinstance(inner, Binder) and inner.position == token.position:
        [index], inner = inner.bound, inner.body
        counts = index in (*"ijklmn", *reader.notation.scope.integers) or _is_subscript(reader, index, inner)
        if not (is_listed or counts):
            raise reader.fail(f"{cause}: if that is meant, give '{index} integer'", token)
    return whole


def _is_subscript(reader: Cursor, index: str, body: Term) -> bool:
    unknowns = reader.notation.scope.unknowns
    items = [Name(name) for name, unknown in unknowns.items() if unknown.kind.endswith("sequence")]
    parts = (part for part in applications([body], "entry", "call") if Name(index) in part.args[1:])
    return any(part.op == "entry" or part.args[0] in items for part in parts)


def _applied(reader: Cursor, token: Token, name: str, operand: Term) -> Term:
    if name in _RECIPROCALS:
        top, bottom = _RECIPROCALS[name]
        return reader.node(token, "/", apply(top, operand) if top else ONE, apply(bottom, operand))
    if name != "diag":
        return reader.node(token, name, operand)
    shape = reader.notation.shape(operand)
    if shape is None:
        raise reader.fail("diag needs a declared vector or matrix", token)
    if shape[1] != ONE:
        return reader.node(token, "diagonal", operand)
    row, column = (Name(fresh(index, reader.notation.known, operand, shape[0])) for index in "ij")
    body = apply("delta", row, column) * apply("entry", operand, row)
    return Binder("matrix", (row.name, column.name), body, (shape[0], shape[0]), position=token.position)


def operand_of(reader: Cursor, token: Token, name: str) -> Term:
    ambiguous = f"it is not clear how far the argument of {token.text} reaches: add brackets"
    if reader.next.is_sign("(", "[", r"\{"):
        operand = reader.read(reader.bracketed(), token)
        if name == "log" and reader.next.is_sign("^", "!") and not isinstance(operand, Name | Number):
            raise reader.fail(ambiguous)
        is_in_doubt = name == "trace" and reader.notation.in_document and not isinstance(operand, Name)
        if is_in_doubt and _is_inverted(reader):
            raise reader.fail(ambiguous)  # in a paper, tr(A + B)^{-1} is often the trace of the inverse
        summed = is_a(operand, "+", "-")
        if name in _WAVES and summed and reader.next.text in ("pi", "theta", "x") and not reader.next.gap:
            raise reader.fail(ambiguous)  # as in sin(n + 1)x
        return operand
    if reader.next.is_sign("{"):
        operand = reader.read(reader.argument(), token)
        if reader.next.is_sign("^", "!"):
            raise reader.fail(ambiguous)
        return operand
    operand = reader.signed()
    # sin 2πx, log 2n and tr AB are conventions; log x y is not.
    while reader.next.kind == "name" and not reader.next.gap and _runs_on(name, operand):
        operand = reader.node(reader.next, "*", operand, reader.signed())
    following = reader.next
    ends = following.kind == "function" or following.is_sign(*_BIG) or following.gap
    if name in _WAVES and following.kind == "name" and not operand.names and _runs_on(name, operand):
        raise reader.fail(ambiguous)  # a thin space does not end the angle of cos 2π\,k
    if following.is_sign("/", *LOOSE_PRODUCTS) or (reader.factor_follows() and not ends):
        raise reader.fail(ambiguous)
    return operand


def _is_inverted(reader: Cursor) -> bool:
    return reader.next.is_sign("^") and texts(argument(reader.tokens, reader.index + 1)[0][:1]) == ("-",)


def _runs_on(name: str, operand: Term) -> bool:
    if name in ("det", "trace"):
        return True
    if is_a(operand, "*"):
        return name in _WAVES or operand.args[1] == PI
    # In sin nx the n is a coefficient; in cos θ x the θ is the whole angle, or may be.
    is_coefficient = isinstance(operand, Name) and operand.name in (*"abjklmnN", "omega", "lambda")
    return isinstance(operand, Number) or operand == PI or (name in _WAVES and is_coefficient)


def binder(reader: Cursor) -> Term:
    token, lower, upper = reader.scripted()
    if token.text == r"\lim":
        parts = split(lower, *ARROWS)
        if len(parts) != 2 or upper:
            raise reader.fail(r"a limit is read as \lim_{n \to a}", token)
        index, point = index_name(reader, parts[0], token), target(reader, lower[len(parts[0])], parts[1])
        return reader.binder(token, "limit", index, _body(reader, token, [index]), point)
    return _ranged(reader, token, lower, upper)


def _ranged(reader: Cursor, token: Token, lower: Tokens, upper: Tokens) -> Term:
    if lower and not upper and all(len(part) == 1 and part[0].kind == "name" for part in split(lower, ",")):
        names = [index_name(reader, part, token) for part in split(lower, ",")]
        body = _body(reader, token, names)
        ranges = [(name, ONE, _length(reader, token, name, body)) for name in names]
    else:
        ranges = ranges_of(reader, token, lower, upper)
        body = _body(reader, token, [name for name, _, _ in ranges])
    return over_ranges(reader, token, ranges, body)


def over_ranges(reader: Cursor, token: Token, ranges: list[Range], body: Term) -> Term:
    for name, low, high in reversed(ranges):
        body = reader.binder(token, _BINDERS[token.text], name, body, low, high)
    return body


def index_name(reader: Cursor, tokens: Tokens, token: Token) -> str:
    with reader.binding(*texts(tokens) if len(tokens) == 1 and tokens[0].kind == "name" else ()):
        name = reader.read(tokens, token)
    if not isinstance(name, Name):
        raise reader.fail("the index must be a name", tokens[0])
    return name.name


def _body(reader: Cursor, token: Token, names: list[str]) -> Term:
    with reader.binding(*names):
        body = reader.product()
    refuse_loose_factor(reader, token, names, body)
    return body


def refuse_loose_factor(reader: Cursor, token: Token, names: list[str], body: Term) -> None:
    if token.text in (r"\prod", "max", "min") and is_a(body, "*", "/", "dot"):
        first, last = body.args
        is_fraction = body.op == "/" and reader.text.startswith("\\", body.position or 0)
        covering = "product" if token.kind == "sign" else _BINDERS[token.text]
        if not is_fraction and first.names & {*names} and not last.names & {*names}:
            raise reader.fail(f"it is not clear which factors this {covering} covers: add brackets", token)


def ranges_of(reader: Cursor, token: Token, lower: Tokens, upper: Tokens) -> list[Range]:
    kinds = ("==", "<", "<=", ">=", "∈")
    parts, signs = split(lower, *kinds), [lower[index].text for index in places_of(lower, *kinds)]

    def each(tokens: Tokens, low: Term, high: Term) -> list[Range]:
        return [(index_name(reader, part, token), low, high) for part in split(tokens, ",")]

    if signs == ["=="] and upper:
        return each(parts[0], reader.read(parts[1], token), reader.read(upper, token))
    if signs in (["=="], ["∈"]) and not upper:
        is_set = texts(parts[1][:1]) + texts(parts[1][-1:]) == (r"\{", r"\}")
        *starts, last = split(parts[1][1:-1] if is_set else parts[1], ",")
        if is_set == (signs == ["∈"]) and [texts(part) for part in starts] in COUNTING:
            return each(parts[0], reader.read(starts[0], token), reader.read(last, token))
    if signs == [">="] and len(parts[1]) == 1 and parts[1][0].kind == "digit" and not upper:
        return each(parts[0], reader.read(parts[1], token), INFINITY)
    if signs == ["∈"] and not upper and texts(parts[1])[:1] + texts(parts[1])[-1:] == ("[", "]"):
        return each(parts[0], ONE, reader.read(parts[1][1:-1], token))
    is_rising = len(signs) >= 2 and set(signs) <= {"<", "<="}
    if is_rising and not upper and (len(signs) == 2 or "," not in texts(lower)):
        low, high = reader.read(parts[0], token), reader.read(parts[-1], token)
        high = high - ONE if signs[-1] == "<" and high != INFINITY else high
        ranges: list[Range] = []
        for sign, part in zip(signs, parts[1:-1], strict=False):
            ranges += each(part, low + ONE if sign == "<" else low, high)
            low = Name(ranges[-1][0])
        return ranges
    raise reader.fail(f"the range cannot be read: write {token.text}_{{i=a}}^{{b}}", token)


def _length(reader: Cursor, token: Token, index: str, body: Term) -> Term:
    """Where a sum with no range ends: at the size of what its index runs over."""
    sizes = set()
    for matrix, *places in (entry.args for entry in applications([body], "entry")):
        if Name(index) in places and (shape := reader.notation.shape(matrix)):
            sizes |= {shape[1 if shape[0] == ONE else k] for k, at in enumerate(places) if at == Name(index)}
    if len(sizes) != 1:
        cause = f"the range of {index} is not stated: write {token.text}_{{{index}=a}}^{{b}}"
        raise reader.fail(cause, token)
    return sizes.pop()


def inner_product(reader: Cursor, token: Token, left: Term, right: Term) -> Term:
    lower = reader.argument() if reader.take("_") else ()
    shape = reader.notation.shape(left)
    if shape and shape[1] == ONE and (weight := _weight(reader, lower)):
        return reader.node(token, "*", reader.node(token, "*", reader.node(token, "T", left), weight), right)
    if lower and texts(lower) not in (("2",), ("F",)):
        raise reader.fail("the subscript of an inner product must be a declared square matrix", lower[0])
    product = reader.node(token, "*", reader.node(token, "T", left), right)
    return reader.node(token, "trace", product) if shape and shape[1] != ONE else product


def _weight(reader: Cursor, lower: Tokens) -> Term | None:
    """The matrix in the subscript of a norm or an inner product."""
    if len(lower) == 1 and lower[0].kind == "name":
        weight: Term = Name(reader.notation.as_given(lower[0].text), position=lower[0].position)
    elif any(part.kind == "name" and part.text[0].isupper() for part in lower):
        weight = reader.read(lower, lower[0])
    else:
        return None
    return weight if reader.notation.shape(weight) else None


def norm(reader: Cursor, token: Token, inner: Term) -> Term:
    lower, upper = reader.scripts()
    kind, shape = "".join(texts(lower)), reader.notation.shape(inner)
    op, is_column = NORM_SUBSCRIPTS.get(kind), shape is not None and shape[1] == ONE
    if is_column and op != "norm" and kind != "F" and (weight := _weight(reader, lower)):
        term = reader.node(token, "sqrt", inner.T * weight * inner)
    elif op == "norm1" and shape and is_column and not reader.has_norms:
        index = fresh("i", reader.notation.known, inner, shape[0])
        size = apply("abs", apply("entry", inner, Name(index)))
        term = reader.binder(token, "sum", index, size, ONE, shape[0])
    elif op:
        term = reader.node(token, op, inner)
    else:
        cause = r"this norm cannot be read: its subscript may be 1, 2, \infty, F or, of a vector, a declared matrix"
        raise reader.fail(cause, lower[0])
    return reader.raised(term, upper)


def matrix(reader: Cursor) -> Term:
    token, end = reader.next, closing(reader.tokens, reader.index)
    if token.text not in MATRIX_ENVIRONMENTS:
        raise reader.fail(f"the environment {token.text} cannot be read")
    if end >= len(reader.tokens) or reader.tokens[end].text != token.text:
        raise reader.fail(f"this {token.text} is never closed")
    body = [part for part in reader.tokens[reader.index + 1 : end] if not part.is_sign(r"\hline")]
    reader.index = end + 1
    lines = (split(line, "&") for line in split(body, "\\\\") if line)
    rows = [reader.node(token, "row", *reader.read_each(cells, token)) for cells in lines]
    if not rows:
        raise reader.fail("this matrix is empty", token)
    block = reader.node(token, "block", *rows)
    return reader.node(token, "det", block) if token.text == "vmatrix" else block
