"""Signs of the plain language that have a grammar of their own: `∫_0^1 t dt`, `∂/∂x (…)`, `∇f(x)` and `‖x‖_A`."""

from __future__ import annotations

from itertools import pairwise

from verify.language.token_reader import TokenReader
from verify.language.tokens import Token
from verify.language.tree import CONNECTIVES, FLIPPED, INFINITY, ONE, Name, Term, number

_SUBSCRIPTS = {"1": "norm1", "2": "norm", "oo": "norm_oo", "inf": "norm_oo", "F": "frobenius"}
_INTEGRAL = "an integral is written ∫_a^b body dt, or integral(body, t, a, b)"
_DERIVATIVE = "a derivative is written ∂/∂x (body), ∂(body)/∂x or diff(body, x)"


def integral(parser: TokenReader, sign: Token) -> Term:
    """What follows the sign."""
    token = parser.next
    if parser.take_kind("index"):
        low = number(int(token.text)) if token.text.isdecimal() else type(parser)(token.text).expression()
    elif parser.take("_"):
        low = _end(parser)
    else:
        raise parser.fail(_INTEGRAL, sign)
    if (token := parser.next) and parser.take_kind("raised"):
        high = parser.exponent(token, token.text)
    elif parser.take("^"):
        high = _end(parser)
        place = parser.next.position
        if parser.text[place - 1].isalnum() and parser.text[place : place + 1] not in "(|√":
            raise parser.fail("it is not clear where the upper end stops: add brackets, or a space")
    else:
        raise parser.fail(_INTEGRAL, sign)
    name = _marked_differential(parser, sign)
    body = ONE if parser.next.kind == "differential" else parser.expression()
    if not parser.take_kind("differential"):
        raise parser.unexpected(f"d{name}")
    is_raised = parser.ahead("^") or parser.next.kind == "raised"
    if is_raised or ((body == ONE or parser.ahead("/")) and name in _names_ahead(parser)):
        cause = f"it is not clear whether this is under the integral: end it with d{name}, or add brackets"
        raise parser.fail(cause)
    return parser.binder(sign, "integral", name, body, low, high)


def _names_ahead(parser: TokenReader) -> frozenset[str]:
    """The names in the factors that follow, up to the next integral or derivative."""
    if not (parser.ahead("*") or parser.ahead("/") or parser.factor_follows()):
        return frozenset()
    names, depth = set[str](), 0
    for before, token in pairwise(parser.tokens[parser.index - 1 :]):
        depth += (token.text in ("(", "[")) - (token.text in (")", "]"))
        is_sum = token.text in ("+", "-") and before.text not in ("*", "/", "^")
        ends = is_sum or token.text in (*FLIPPED, *CONNECTIVES, ",", "≈", "~", "as", "for")
        if depth < 0 or token.text in ("∫", "∂") or token.kind == "differential" or (ends and not depth):
            break
        names.add(token.text)
    return frozenset(names)


def _end(parser: TokenReader) -> Term:
    """In `^b (t + 1)` the b is no function."""
    token = parser.next
    if parser.take("-"):
        return parser.node(token, "neg", _end(parser))
    is_called = parser.text.startswith("(", token.position + len(token.text))
    if token.text not in ("pi", "oo") and not is_called and parser.take_kind("name"):
        return Name(token.text, position=token.position)
    return INFINITY if parser.take("oo") else parser.primary()


def _marked_differential(parser: TokenReader, sign: Token) -> str:
    """The variable of the `dt` that closes this integral. No product goes on into it."""
    depth = 0
    for place, token in enumerate(parser.tokens[parser.index :], parser.index):
        depth += token.text == "∫"
        before = parser.tokens[place - 1]
        stands_apart = before.kind != "sign" or before.text in ")]|‖!⌋⌉⟩"
        is_named = token.kind in ("name", "differential") and len(token.text) > 1 and token.text[0] == "d"
        is_called = token.text[1:2].isalpha() and parser.tokens[place + 1].text == "("
        if is_named and stands_apart and not is_called and token.text != "delta" and (depth := depth - 1) < 0:
            parser.tokens[place] = Token("differential", token.text, token.position)
            return token.text[1:]
    raise parser.fail(_INTEGRAL, sign)


def derivative(parser: TokenReader, sign: Token) -> Term:
    """What follows the sign. The body must be in brackets, so that its reach is clear."""
    total = _order(parser)
    body = parser.enclosed(")") if parser.take("(") else None
    varied: list[tuple[Token, int]] = []
    is_quotient = parser.take("/")
    while is_quotient and parser.take("∂") and (name := parser.next) and parser.take_kind("name"):
        varied.append((name, _order(parser)))
    if total != sum(order for _, order in varied) or not (body or parser.ahead("(")):
        raise parser.fail(_DERIVATIVE, sign)
    if body is None:
        body = parser.suffixed(parser.primary())
        if _names_ahead(parser) & {name.text for name, _ in varied}:
            raise parser.fail("it is not clear which factors this derivative covers: add brackets", sign)
    for name, order in reversed(varied):
        point = Name(name.text, position=name.position)
        body = parser.binder(sign, "diff", name.text, body, number(order), point)
    return body


def _order(parser: TokenReader) -> int:
    if not (parser.next.kind == "raised" or parser.take("^")):
        return 1
    if (typed := parser.next.text) not in (*"123456789",):
        raise parser.fail(_DERIVATIVE)
    parser.index += 1
    return int(typed)


def gradient(parser: TokenReader, token: Token) -> Term:
    head = parser.next
    if not (parser.take_kind("name") and parser.take("(")):
        raise parser.fail("a gradient is written ∇f(x)", token)
    return parser.call(token, "grad", Name(head.text, position=head.position), parser.enclosed(")"))


def double_bars(parser: TokenReader) -> Term | None:
    """`||A||` is a norm, unless it only reads as nested absolute values: `||x| - |y||`."""

    def as_norm() -> Term:
        token = parser.next
        parser.index += 2
        inner = parser.enclosed("|")
        parser.expect("|")
        return norm(parser, token, inner)

    if parser.index not in parser.not_norms and isinstance(found := parser.attempt(as_norm), Term):
        return found
    parser.not_norms.add(parser.index)
    return None


def norm(parser: TokenReader, token: Token, inner: Term) -> Term:
    if parser.next.kind != "index":
        return parser.node(token, "norm", inner)
    if row := weighted(parser, inner.T):
        return parser.node(token, "sqrt", row * inner)
    if not (op := _SUBSCRIPTS.get(parser.next.text)):
        raise parser.fail("the subscript of a norm is 1, 2, ∞, F, or a matrix with a capital name")
    parser.index += 1
    return parser.node(token, op, inner)


def weighted(parser: TokenReader, row: Term) -> Term | None:
    """Times the matrix in the subscript that follows, as in ‖x‖_A."""
    token = parser.next
    if token.kind != "index" or not token.text[0].isupper() or token.text in ("F", "Fro"):
        return None
    parser.index += 1
    return parser.node(token, "*", row, Name(token.text, position=token.position))


def row_index(parser: TokenReader) -> Term | None:
    """The i of `A[i, :]`, after the opening bracket."""
    depth = 0
    for place in range(parser.index, len(parser.tokens)):
        depth += {"[": 1, "]": -1}.get(parser.tokens[place].text, 0)
        if depth < 0:
            break
    if parser.tokens[place - 1].text != ":":
        return None
    index = parser.enclosed(",")
    parser.expect(":")
    parser.expect("]")
    return index
