"""Derivatives, integrals and the targets of limits in LaTeX, and how far each reaches."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from verify.errors import InputError
from verify.language.input_limits import HIGHEST_ORDER
from verify.language.latex.cursor import BRACKETS, Cursor
from verify.language.latex.lexer import (
    Token,
    Tokens,
    argument,
    closing,
    has,
    outermost,
    places_of,
    split,
    texts,
)
from verify.language.latex.notation import written_at
from verify.language.latex.vocabulary import MATRIX_ORDERS, RELATIONS
from verify.language.printer import show
from verify.language.term_parts import INFINITIES, is_a, op_of, without
from verify.language.tree import DERIVATIVES, INFINITY, ONE, SIDES, Apply, Name, Term, number

PARTIAL, INTEGRAL = (r"\partial", "∂"), (r"\int", "∫")
_SIDE_OF_ARROW = dict.fromkeys((r"\downarrow", r"\searrow", "↓"), "+")
_SIDE_OF_ARROW |= dict.fromkeys((r"\uparrow", r"\nearrow", "↑"), "-")
ARROWS = ("→", *_SIDE_OF_ARROW)
_SIDE_OF_SIGN = {sign: side for side, sign in SIDES.items()}
_FORM = r"a derivative is read as \frac{d}{dx}(…) or \frac{\partial^2}{\partial x \partial y}(…)"
Varied = list[tuple[Term, int]]  # each name or entry with its order, outermost first


def target(reader: Cursor, arrow: Token, tokens: Tokens) -> Term:
    r"""What follows the arrow in `t \to 0^+` or `t \downarrow 0`."""
    sign = _SIDE_OF_ARROW.get(arrow.text, "")
    is_named = bool(tokens) and reader.notation.spelling(written_at(tokens, 0)) in reader.notation.known
    for side in "+-":
        for ending in (("^", "{", side, "}"), ("^", side), (side,)):
            is_mark = is_named and ending[0] == "^" and bool(written_at(tokens, 0).marks)
            if texts(tokens[-len(ending) :]) == ending and not is_mark and sign in ("", side):
                sign, tokens = side, tokens[: -len(ending)]
    point = reader.read(tokens, arrow)
    return reader.node(arrow, _SIDE_OF_SIGN[sign], point) if sign and point not in INFINITIES else point


def _is_before_name(tokens: Tokens, index: int) -> bool:
    return index + 1 < len(tokens) and tokens[index + 1].kind == "name"


def _is_d(reader: Cursor, token: Token) -> bool:
    """Whether it is the d of a differential, and no name that the givens use."""
    if (token.kind, token.text) != ("name", "d") or token.accents or token.style not in ("", "rm"):
        return token.is_sign(r"\dd")
    return reader.notation.stem(token) not in (*reader.notation.known, *reader.bound)


def _holds_d(tokens: Tokens) -> bool:
    """Whether a d stands where it cannot be that of a differential."""
    return any(token.text == "d" and not _is_before_name(tokens, k) for k, token in enumerate(tokens))


def derivative(reader: Cursor, token: Token, top: Tokens, bottom: Tokens) -> Term | None:
    """None if this fraction is a quotient."""
    if not (top and _is_before_name(bottom, 0)):
        return None
    if not all(part.is_sign(*PARTIAL) or _is_d(reader, part) for part in (top[0], bottom[0])):
        return None
    varied: Varied = []
    index = 0
    while index < len(bottom):
        if bottom[index].text != bottom[0].text or not _is_before_name(bottom, index):
            raise reader.fail(f"{_FORM}; if d is a number, give 'd real'", token)
        written = written_at(bottom, index + 1)
        carets = [k for k in range(index, written.end) if written.upper and bottom[k].is_sign("^")]
        if carets and argument(bottom, carets[0] + 1)[1] != written.end:
            raise reader.fail(_FORM, token)
        variable = _variable(reader, bottom[index + 1 : carets[0] if carets else written.end])
        varied.append((variable, _order(reader, written.upper)))
        index = written.end
    upper, start = argument(top, 2) if texts(top[1:2]) == ("^",) else ((), 1)
    if _order(reader, upper) != sum(order for _, order in varied):
        raise reader.fail("the orders above and below the line differ", token)
    is_italic = top[0].kind == "name" and not top[0].style
    if is_italic and (has(top, "+", "-") or _holds_d(top[start:])):  # as in (d - 1)/(dn)
        raise reader.fail(f"{_FORM}; if d is a number, give 'd real'", token)
    return _differentiated(reader, token, varied, top[start:])


def subscripted_derivative(reader: Cursor) -> Term | None:
    r"""`\nabla_x (…)` or `\partial_x (…)`. The \nabla_i f(x) of a declared function is an entry."""
    token, written = reader.next, written_at(reader.tokens, reader.index)
    if not (token.is_sign("∇", *PARTIAL) and written.lower) or written.marks:
        return None
    after, scope = written_at(reader.tokens, written.end), reader.notation.scope
    if token.text == "∇" and after.head.kind == "name" and reader.notation.spelling(after) in scope.unknowns:
        return None
    if token.text == "∇" and written.upper:
        raise reader.fail("the language has no Hessians: take the derivative along a line", token)
    reader.index = written.end
    varied = [(_variable(reader, written.lower), _order(reader, written.upper))]
    return _differentiated(reader, token, varied, ())


def _variable(reader: Cursor, tokens: Tokens) -> Term:
    with reader.binding(tokens[0].text):
        term = reader.read(tokens, tokens[0])
    if not isinstance(without("entry", term), Name):
        raise reader.fail("only a name, or an entry of one, can vary", tokens[0])
    return term


def _order(reader: Cursor, upper: Tokens) -> int:
    orders = {str(order): order for order in range(1, HIGHEST_ORDER + 1)}
    if (typed := "".join(texts(upper)) or "1") not in orders:
        raise reader.fail(f"the order of a derivative is an integer from 1 to {HIGHEST_ORDER}", upper[0])
    return orders[typed]


def _depends(reader: Cursor, term: Term, names: list[str]) -> bool:
    """Also through an abbreviation."""
    found = term.names
    for name in term.names & reader.notation.scope.definitions.keys():
        with suppress(InputError):  # reported later, with the text that it comes from
            found |= reader.notation.scope.term(Name(name)).names
    return not found.isdisjoint(names)


def _differentiated(reader: Cursor, token: Token, varied: Varied, tokens: Tokens) -> Term:
    """Of these tokens, or else of the factors that follow."""
    names = [show(without("entry", variable)) for variable, _ in varied]
    start = reader.index
    with reader.binding(*names):
        body = reader.read(tokens, token) if tokens else reader.product()
    if not tokens:
        _refuse_unclear_reach(reader, token, reader.tokens[start : reader.index], names)
    is_index = token.is_sign("∇", *PARTIAL) and names[0] in (*"ijkl",)  # ∂_i is by the i-th entry
    is_doubtful = isinstance(body, Name) or is_index or reader.notation.in_document
    if is_doubtful and not _depends(reader, body, names):
        cause = f"{show(body)} is not known to vary with {names[0]}: for its derivative, define it with :="
        raise reader.fail(cause, token)
    if tokens or not reader.tokens[start].is_sign(*BRACKETS):
        _refuse_unclear_point(reader, token, body, names[0], is_over_line=bool(tokens))
    point = _point(reader, token, names)
    for (variable, order), name in zip(reversed(varied), reversed(names), strict=True):
        if not reader.notation.shape(Name(name)) and not token.is_sign("∇"):
            body = reader.binder(token, "diff", name, body, number(order), point or Name(name))
        elif order > 1:
            raise reader.fail(f"{name} is a matrix, and only the first derivative by one can be read", token)
        else:
            body = reader.binder(token, "gradient", name, body, point or Name(name))
            body = reader.node(token, "entry", body, *variable.args[1:]) if is_a(variable, "entry") else body
    return body


def _point(reader: Cursor, token: Token, names: list[str]) -> Term | None:
    """Where the derivative is taken, if a bar follows that says so."""
    if not reader.point_follows() or reader.bar == "|":
        return None
    reader.index += 2
    name, *values = split(reader.argument(), "==")
    is_one_point = len(names) == len(values) == 1 and not reader.next.is_sign("^")
    if not (is_one_point and name) or _variable(reader, name) != Name(names[0]):
        raise reader.fail(rf"the point is read as \big|_{{{names[0]} = a}}, after one derivative", token)
    return reader.read(values[0], token)


def _refuse_unclear_point(reader: Cursor, token: Token, body: Term, name: str, *, is_over_line: bool) -> None:
    r"""The bracket of dy/dx (2), or of \nabla_x f(2x), may be the point where the derivative is taken."""
    is_unclear = is_over_line and isinstance(body, Name) and reader.next.is_sign("(")
    is_unclear &= not has(reader.bracket_ahead()[1:], "+", "-")
    match body:
        case Apply("call", (Name(head), *args)) if token.is_sign("∇", *PARTIAL):
            macro = reader.notation.scope.declared_unknowns.macros.get(head)
            places = dict(zip(macro.parameters if macro else (), args, strict=False))
            is_unclear = places.get(name, Name(name)) != Name(name)
    if is_unclear:
        cause = rf"is the bracket the point of this derivative? Write \big|_{{{name} = a}}, or add brackets"
        raise reader.fail(cause, token)


def _refuse_unclear_reach(reader: Cursor, token: Token, tokens: Tokens, names: list[str]) -> None:
    """In d/dx (u) v, the v may be meant to stand outside."""
    ends = [index + 1 for index in places_of(tokens, "·", "×")]
    if tokens[0].is_sign(*BRACKETS) and (end := closing(tokens, 0) + 1) < len(tokens):
        ends += [end] * (not tokens[end].is_sign("^", "_", "!", "'", "/", "·", "×", "*"))
    tails = [tokens[end:] for end in ends[:1] + ends[-1:] if tokens[end].text not in "⊗⊙∘"]
    with reader.binding(*names):
        *rests, whole = reader.read_each([*tails, tokens], token)
    is_second = is_a(whole, "*") and op_of(whole.args[1]) in DERIVATIVES
    if is_second or any(_depends(reader, rest, names) for rest in rests):
        raise reader.fail("it is not clear which factors this derivative covers: add brackets", token)


def _is_differential(reader: Cursor, tokens: Tokens, index: int) -> bool:
    token = tokens[index]
    is_set_apart = (token.kind, token.text) == ("name", "d") and bool(token.gap or token.style == "rm")
    return (is_set_apart or _is_d(reader, token)) and _is_before_name(tokens, index)


def integrand(reader: Cursor, token: Token) -> tuple[Tokens, Tokens]:
    """The tokens of the integrand and of its variable, which the reader passes over."""
    rest, depth = reader.tokens[reader.index :], 0
    for index, part in outermost(rest):
        if part.is_sign(*RELATIONS, *MATRIX_ORDERS):
            break
        depth += part.is_sign(*INTEGRAL)
        if _is_differential(reader, rest, index) and (depth := depth - 1) < 0:
            end = written_at(rest, index + 1).end
            reader.index += end
            return rest[:index], rest[index + 1 : end]
        if part.is_sign(r"\frac") and rest[index + 1].is_sign("{"):  # as in \frac{x\,dx}{1 + x^2}
            top, below = argument(rest, index + 1)
            bottom, end = argument(rest, below)
            is_quotient = len(top) > 1 and bool(bottom) and end < len(rest) and not _is_d(reader, bottom[0])
            if is_quotient and _is_differential(reader, top, len(top) - 2) and (depth := depth - 1) < 0:
                reader.index += end
                above = top[:-2] or [replace(top[0], kind="digit", text="1", style="")]
                return [*rest[: index + 2], *above, *rest[below - 1 : end]], top[-1:]
    raise reader.fail(r"this integral must end in its variable, as in \,\mathrm{d}t", token)


def _factors_ahead(reader: Cursor) -> list[str]:
    """The names in the rest of the product, as in x dx/(1 + x), up to what may bind them anew."""
    if not (reader.factor_follows() or reader.next.is_sign("/", "·", "×", "*")):
        return []
    rest = reader.tokens[reader.index :]
    ends = places_of(rest, "+", "-", ",", *RELATIONS, *MATRIX_ORDERS)[:1]
    ends += [k for k, token in enumerate(rest) if token.is_sign(*INTEGRAL, r"\sum", r"\prod", r"\lim")]
    return [token.text for token in rest[: min(ends, default=len(rest))] if token.kind == "name"]


def integral(reader: Cursor) -> Term:
    token, lower, upper = reader.scripted()
    if lower and upper:
        ends = reader.read(lower, token), reader.read(upper, token)
    elif [(part.text, part.style) for part in lower] == [("R", "bb")]:
        ends = -INFINITY, INFINITY
    else:
        raise reader.fail(r"an integral needs both of its ends: \int_a^b", token)
    tokens, variable = integrand(reader, token)
    goes_on = not tokens and (reader.factor_follows() or reader.next.is_sign("/", "·"))
    if goes_on or _is_differential(reader, reader.tokens, reader.index):
        raise reader.fail(r"write the integrand, then \,\mathrm{d}t; if d is a number, give 'd real'", token)
    if not isinstance(name := _variable(reader, variable), Name):
        raise reader.fail("the variable of an integral must be a name", variable[0])
    with reader.binding(name.name):
        body = reader.read(tokens, token) if tokens else ONE
        if name.name in _factors_ahead(reader):
            cause = "it is not clear whether what follows is under the integral: put the differential last"
            raise reader.fail(cause, token)
    return reader.binder(token, "integral", name.name, body, *ends)
