"""Functions, sums, products, limits, norms and matrices in LaTeX, and how far each reaches."""

from __future__ import annotations

from verify.language.latex.calculus_terms import ARROWS, target
from verify.language.latex.cursor import Cursor
from verify.language.latex.lexer import Token, Tokens, closing, outermost, split, texts
from verify.language.latex.vocabulary import COUNTING, FUNCTIONS, LOOSE_PRODUCTS, MATRIX_ENVIRONMENTS
from verify.language.substitution import fresh
from verify.language.tree import INFINITY, ONE, PI, Apply, Binder, Name, Number, Term, apply, subterms

_RECIPROCALS = {"cot": ("cos", "sin"), "coth": ("cosh", "sinh"), "sec": ("", "cos"), "csc": ("", "sin")}
_WAVES = {"sin", "cos", "tan", "sinh", "cosh", "tanh", *_RECIPROCALS}
_BIG = (r"\sum", r"\prod", r"\lim")
_BINDERS = {r"\sum": "sum", r"\prod": "prod", r"\lim": "limit", "max": "maximum", "min": "minimum"}
Range = tuple[str, Term, Term]


def function(reader: Cursor) -> Term:
    token = reader.next
    reader.index += 1
    name = FUNCTIONS[token.text]
    lower, upper = reader.scripts()
    if lower and name in ("min", "max"):
        return _extreme(reader, token, lower, upper)
    if lower and name != "log":
        raise reader.fail("this subscript cannot be read", token)
    if name in ("min", "max"):
        parts = split(reader.bracketed(), ",") if reader.next.is_sign("(", "[", r"\{") else []
        if len(parts) < 2 or upper:
            raise reader.fail(f"{name} is read as \\{name}\\{{a, b\\}}", token)
        return reader.node(token, name, *(reader.read(part, token) for part in parts))
    if upper and (upper[0].is_sign("-", "(", "*")):
        if texts(upper) != ("-", "1") or name not in ("sin", "cos", "tan"):
            raise reader.fail(
                "this superscript may be an inverse or an iteration: put it after a bracket", token
            )
        name, upper = f"a{name}", ()
    term = _applied(reader, token, name, operand_of(reader, token, name))
    if lower:
        term = reader.node(token, "/", term, reader.node(token, "log", reader.read(lower, token)))
    return reader.node(token, "^", term, reader.read(upper, token)) if upper else term


def _extreme(reader: Cursor, token: Token, lower: Tokens, upper: Tokens) -> Term:
    """In `0 ≤ t ≤ 1` the t is likely to be real, unless it is an index."""
    signs = {part.text for _, part in outermost(lower) if part.kind == "sign"}
    is_listed = (
        bool(upper)
        or "…" in texts(lower)
        or ("∈" in signs and "[" in texts(lower) and "," not in texts(lower))
    )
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
    parts = (part for part in subterms(body) if isinstance(part, Apply) and Name(index) in part.args[1:])
    return any(part.op == "entry" or (part.op == "call" and part.args[0] in items) for part in parts)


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
        summed = isinstance(operand, Apply) and operand.op in ("+", "-")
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
    if following.is_sign("/", *LOOSE_PRODUCTS) or (reader.factor_follows() and not ends):
        raise reader.fail(ambiguous)
    return operand


def _runs_on(name: str, operand: Term) -> bool:
    if name in ("det", "trace"):
        return True
    if isinstance(operand, Apply) and operand.op == "*":
        return name in _WAVES or operand.args[1] == PI
    return isinstance(operand, Number) or operand == PI or (name in _WAVES and _is_coefficient(operand))


def _is_coefficient(term: Term) -> bool:
    """In sin nx the n is one; in cos θ x the θ is the whole angle, or may be."""
    return isinstance(term, Name) and term.name in (*"abjklmnN", "omega", "lambda")


def binder(reader: Cursor) -> Term:
    token = reader.next
    reader.index += 1
    lower, upper = reader.scripts()
    if token.text == r"\lim":
        parts = split(lower, *ARROWS)
        if len(parts) != 2 or upper:
            raise reader.fail(r"a limit is read as \lim_{n \to a}", token)
        index, point = index_name(reader, parts[0], token), target(reader, lower[len(parts[0])], parts[1])
        return _bind(reader, token, [index], _body(reader, token, [index]), (point,))
    return _ranged(reader, token, lower, upper)


def _ranged(reader: Cursor, token: Token, lower: Tokens, upper: Tokens) -> Term:
    if lower and not upper and all(len(part) == 1 and part[0].kind == "name" for part in split(lower, ",")):
        names = [index_name(reader, part, token) for part in split(lower, ",")]
        body = _body(reader, token, names)
        ranges = [(name, ONE, _length(reader, token, name, body)) for name in names]
    else:
        ranges = ranges_of(reader, token, lower, upper)
        body = _body(reader, token, [name for name, _, _ in ranges])
    for name, low, high in reversed(ranges):
        body = _bind(reader, token, [name], body, (low, high))
    return body


def _bind(reader: Cursor, token: Token, names: list[str], body: Term, args: tuple[Term, ...]) -> Term:
    op = _BINDERS[token.text]
    return reader.limited(Binder(op, tuple(names), body, args, position=token.position), token)


def index_name(reader: Cursor, tokens: Tokens, token: Token) -> str:
    if len(tokens) == 1 and tokens[0].kind == "name":
        reader.bound.append(tokens[0].text)
        name = reader.read(tokens, token)
        reader.bound.pop()
    else:
        name = reader.read(tokens, token)
    if not isinstance(name, Name):
        raise reader.fail("the index must be a name", tokens[0])
    return name.name


def _body(reader: Cursor, token: Token, names: list[str]) -> Term:
    reader.bound += names
    body = reader.product()
    del reader.bound[-len(names) :]
    refuse_loose_factor(reader, token, names, body)
    return body


def refuse_loose_factor(reader: Cursor, token: Token, names: list[str], body: Term) -> None:
    if token.text in (r"\prod", "max", "min") and isinstance(body, Apply) and body.op in ("*", "/", "dot"):
        first, last = body.args
        is_fraction = body.op == "/" and reader.text.startswith("\\", body.position or 0)
        covering = "product" if token.kind == "sign" else _BINDERS[token.text]
        if not is_fraction and first.names & {*names} and not last.names & {*names}:
            raise reader.fail(f"it is not clear which factors this {covering} covers: add brackets", token)


def ranges_of(reader: Cursor, token: Token, lower: Tokens, upper: Tokens) -> list[Range]:
    cuts = [
        (index, sign.text) for index, sign in outermost(lower) if sign.is_sign("==", "<", "<=", ">=", "∈")
    ]
    parts, signs = split(lower, "==", "<", "<=", ">=", "∈"), [sign for _, sign in cuts]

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
    if (
        len(signs) >= 2
        and set(signs) <= {"<", "<="}
        and not upper
        and (len(signs) == 2 or "," not in texts(lower))
    ):
        low, high = reader.read(parts[0], token), reader.read(parts[-1], token)
        high = high - ONE if signs[-1] == "<" and high != INFINITY else high
        ranges: list[Range] = []
        for sign, part in zip(signs, parts[1:-1], strict=False):
            ranges += each(part, low + ONE if sign == "<" else low, high)
            low = Name(ranges[-1][0])
        return ranges
    raise reader.fail(f"the range cannot be read: write {token.text}_{{i=a}}^{{b}}", token)


def _indexed_by(index: str, body: Term) -> list[tuple[Term, int]]:
    """The matrices with this index in an entry, and which of their indices it is."""
    entries = [part.args for part in subterms(body) if isinstance(part, Apply) and part.op == "entry"]
    return [(args[0], axis) for args in entries for axis, at in enumerate(args[1:]) if at == Name(index)]


def _length(reader: Cursor, token: Token, index: str, body: Term) -> Term:
    """Where a sum with no range ends: at the size of what its index runs over."""
    sizes = set()
    for matrix, axis in _indexed_by(index, body):
        if shape := reader.notation.shape(matrix):
            sizes.add(shape[1] if shape[0] == ONE else shape[axis])
    if len(sizes) != 1:
        raise reader.fail(
            f"the range of {index} is not stated: write {token.text}_{{{index}=a}}^{{b}}", token
        )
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
    is_column = shape is not None and shape[1] == ONE
    if kind in ("", "2", "op", "2→2"):
        term = reader.node(token, "norm", inner)
    elif is_column and kind != "F" and (weight := _weight(reader, lower)):
        term = reader.node(token, "sqrt", inner.T * weight * inner)
    elif kind in ("F", "Fro", "fro"):
        term = reader.node(token, "frobenius", inner)
    elif kind == "1" and shape and is_column and not reader.has_norms:
        index = fresh("i", reader.notation.known, inner, shape[0])
        body = apply("abs", apply("entry", inner, Name(index)))
        term = Binder("sum", (index,), body, (ONE, shape[0]), position=token.position)
    elif kind in ("1", "∞"):
        term = reader.node(token, "norm1" if kind == "1" else "norm_oo", inner)
    else:
        cause = r"this norm cannot be read: its subscript may be 1, 2, \infty, F or, of a vector, a declared matrix"
        raise reader.fail(cause, lower[0])
    return reader.raised(term, upper) if upper else term


def matrix(reader: Cursor) -> Term:
    token, end = reader.next, closing(reader.tokens, reader.index)
    if token.text not in MATRIX_ENVIRONMENTS:
        raise reader.fail(f"the environment {token.text} cannot be read")
    if end >= len(reader.tokens) or reader.tokens[end].text != token.text:
        raise reader.fail(f"this {token.text} is never closed")
    body = [part for part in reader.tokens[reader.index + 1 : end] if not part.is_sign(r"\hline")]
    reader.index = end + 1
    rows = [
        reader.node(token, "row", *(reader.read(cell, token) for cell in split(row, "&")))
        for row in split(body, "\\\\")
        if row
    ]
    if not rows:
        raise reader.fail("this matrix is empty", token)
    block = reader.node(token, "block", *rows)
    return reader.node(token, "det", block) if token.text == "vmatrix" else block
