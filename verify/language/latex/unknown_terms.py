r"""Terms about what the givens declare as unknown: f(x), \nabla f(x), x_{k+1}, \mathbb{E}[X \mid Y], prox and Π."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

from verify.errors import InputError
from verify.language.latex.cursor import BRACKETS, Cursor
from verify.language.latex.lexer import Token, Tokens, has, outermost, places_of
from verify.language.latex.notation import Written, is_symbol, is_transpose, written_at
from verify.language.latex.symbols import is_label
from verify.language.printer import show
from verify.language.substitution import fresh
from verify.language.tree import ONE, Name, Term, number

_PROJECTIONS = ("Pi", "P", "proj", "Proj", r"\proj")
_CLASSES = r"convex, differentiable, $L$-smooth, $G$-Lipschitz or $\mu$-strongly convex"
_PROXES = ("prox", "Prox", r"\prox")
_MOMENTS = {"E": "E", "Var": "Var", "var": "Var", "V": "Var", r"\E": "E", r"\Var": "Var"}


def unknown_term(reader: Cursor) -> Term | None:
    """None if what comes next is none of these."""
    token, notation = reader.next, reader.notation
    if token.is_sign("∇"):
        return _gradient(reader)
    declared = notation.scope.declared_unknowns
    if not (declared.unknowns or declared.macros) or token.kind not in ("name", "sign") or token.nesting:
        return None
    written = written_at(reader.tokens, reader.index)
    found = _item(reader, written) or _value(reader, written) if token.kind == "name" else None
    return found or _moment(reader, written) or _nearest_point(reader, written)


def kind_of(reader: Cursor, name: str) -> str:
    unknown = reader.notation.scope.unknowns.get(name)
    return unknown.kind if unknown and name not in reader.bound else ""


def name_in(reader: Cursor, tokens: Tokens) -> str:
    """Of one letter with its subscript and marks; empty for anything else."""
    is_name = is_symbol(tokens) and not written_at(tokens, 0).upper
    return reader.notation.spelling(written_at(tokens, 0)) if is_name else ""


def sequence_of(reader: Cursor, written: Written) -> str:
    """The declared sequence, if this is one of its terms. x_* and x_{opt} are names of their own."""
    index = written.lower or written.upper
    if is_label(index) or all(part.is_sign("*", "+", "-", "'") for part in index):
        return ""
    scope, whole = reader.notation.scope, reader.notation.spelling(written)
    if "_" in whole and (whole in scope.matrices or whole in scope.definitions):
        return ""
    name = reader.notation.spelling(written.whole)
    return name if kind_of(reader, name).endswith("sequence") else ""


def _arguments(reader: Cursor, head: Token) -> list[Term]:
    if not reader.next.is_sign("(", "["):
        if re.match(r"\s*(\$\s*|\\text\{\s*)(is|are)\b", reader.text[head.end :]):
            raise reader.fail(f"these words cannot be read: a function may be called {_CLASSES}")
        raise reader.fail(f"{reader.source(head)} needs its argument, in brackets")
    return reader.read_list(reader.bracketed(), head)


def _item(reader: Cursor, written: Written) -> Term | None:
    """With a subscript, the superscript is a power; without one, it is the index."""
    head = written.head
    if not (name := sequence_of(reader, written)):
        return None
    if not written.lower and is_transpose(written.upper) and written.upper[-1].text == "⊤":
        raise reader.fail(f"{name} is a sequence, so it needs an index", head)
    reader.index = written.end
    reader.refuse_second_script()
    item = reader.call(head, name, reader.read(written.lower or written.upper, head))
    return reader.raised(item, written.upper) if written.lower else item


def _value(reader: Cursor, written: Written) -> Term | None:
    """Of a function, a sequence or an abbreviation with arguments, whose first may be a subscript."""
    notation, head = reader.notation, written.head
    macros, name = notation.scope.declared_unknowns.macros, notation.spelling(written)
    stem = notation.spelling(written.whole)
    if name in macros or kind_of(reader, name).endswith(("function", "sequence")):
        if written.upper:
            raise reader.fail(f"{name} takes no superscript: put a power after its argument", head)
        reader.index = written.end
        return reader.call(head, name, *_arguments(reader, head))
    if stem in macros and written.lower and name not in notation.scope.definitions:
        reader.index = written.end
        args = reader.read_list(written.lower, head)
        args += _arguments(reader, head) if len(args) < len(macros[stem].parameters) else []
        return reader.raised(reader.call(head, stem, *args), written.upper)
    if written.marks and written.marks[-1].is_sign("'") and not written.upper:
        name = notation.spelling(replace(written, marks=written.marks[:-1]))
        primes = len(written.marks) if all(mark.is_sign("'") for mark in written.marks) else 0
        if primes and (bare := notation.spelling(written.unmarked)) in macros:
            reader.index = written.end
            return _of_formula(reader, head, bare, primes, _arguments(reader, head))
        if kind_of(reader, name) == "function":
            reader.index = written.end
            return reader.call(head, "grad", Name(name, position=head.position), *_arguments(reader, head))
    return None


def _of_formula(reader: Cursor, head: Token, name: str, order: int, args: list[Term]) -> Term:
    r"""f'(a) or \nabla f(a), where f abbreviates a formula."""
    notation = reader.notation
    parameters = notation.scope.declared_unknowns.macros[name].parameters
    if len(args) != 1 or len(parameters) != 1:
        raise reader.fail(rf"say what varies in {name}: write \frac{{\partial}}{{\partial x}}", head)
    if not (shape := notation.shape(args[0])):
        own = show(args[0]) if args[0] == Name(parameters[0]) else fresh("t", notation.known, *args)
        return reader.binder(head, "diff", own, reader.call(head, name, Name(own)), number(order), *args)
    own = parameters[0]
    if order > 1 or own not in notation.scope.matrices or notation.shape(Name(own)) != shape:
        raise reader.fail(f"only the gradient of {name} can be read, with {own} declared in this shape", head)
    return reader.binder(head, "gradient", own, reader.call(head, name, Name(own)), *args)


def _gradient(reader: Cursor) -> Term:
    r"""\nabla_i f(x) is an entry, if the givens or a sum say what i is."""
    sign, lower, upper = reader.scripted()
    if upper or reader.next.kind != "name":
        cause = r"the only derivative that \nabla can be is a gradient, \nabla f(x) or \nabla_x (…)"
        raise reader.fail(cause, sign)
    written = written_at(reader.tokens, reader.index)
    reader.index, function = written.end, reader.notation.name(written)
    if written.upper:
        raise reader.fail(f"{function.name} takes no superscript here", written.head)
    if function.name in reader.notation.scope.declared_unknowns.macros:
        return _of_formula(reader, sign, function.name, 1, _arguments(reader, written.head))
    gradient = reader.call(sign, "grad", function, *_arguments(reader, written.head))
    if not lower:
        return gradient
    index = reader.read(lower, sign)
    if reader.notation.shape(index) or not reader.notation.shape(gradient):
        raise reader.fail(r"a subscript of \nabla is the index of an entry; for the gradient drop it", sign)
    return reader.node(sign, "entry", gradient, index)


def _nearest_point(reader: Cursor, written: Written) -> Term | None:
    head, lower = written.head, written.lower
    parameters: list[Term]
    if head.text in _PROJECTIONS and kind_of(reader, region := name_in(reader, lower)) == "set":
        op, parameters = "proj", [Name(region, position=lower[0].position)]
    elif head.text in _PROXES and lower:
        op, parameters = "prox", _scaled_function(reader, lower)
    else:
        return None
    if written.upper or written.marks:
        raise reader.fail("this superscript cannot be read", head)
    reader.index = written.end
    return reader.call(head, op, *parameters, *_arguments(reader, head))


def _scaled_function(reader: Cursor, lower: Tokens) -> list[Term]:
    for start, token in outermost(lower):
        written = written_at(lower, start)
        if token.kind == "name" and kind_of(reader, reader.notation.spelling(written)) == "function":
            if not written.upper and (step := step_in(reader, lower, start)):
                return [reader.notation.name(written), step]
            break
    raise reader.fail(r"a prox is read as \operatorname{prox}_{t f}(x), for a declared function f", lower[0])


def step_in(reader: Cursor, lower: Tokens, start: int) -> Term | None:
    """In the subscript `f`, `t f`, `t, f` or `f/L` of a prox, whose function stands at `start`."""
    before, after = lower[:start], lower[written_at(lower, start).end :]
    if has(lower, "+", "-") or (after and not after[0].is_sign("/")):
        return None
    before = before[:-1] if before and before[-1].is_sign("·", ",") else before
    step = reader.read(before, lower[start]) if before else ONE
    if not after:
        return step
    with reader.inside(after[1:], after[0]):
        return reader.node(after[0], "/", step, reader.signed())


def _moment(reader: Cursor, written: Written) -> Term | None:
    head, scope = written.head, reader.notation.scope
    if head.text not in _MOMENTS or not scope.is_random:
        return None
    own = {*scope.matrices, *scope.definitions, *scope.numbers, *scope.unknowns, *reader.bound}
    is_letter = head.text == "V" or head.accents or head.text in own or head.style in ("cal", "scr", "frak")
    if head.style != "bb" and is_letter:
        return None
    if written.lower or written.upper or written.marks:
        if head.style != "bb" and not reader.tokens[written.end].is_sign("["):
            return None
        cause = r"say what this is conditioned on, as in \mathbb{E}[X \mid Y], with no script"
        raise reader.fail(cause, head)
    reader.index = written.end
    opening = reader.next
    if opening.is_sign(*BRACKETS):
        inner = _conditioned(reader, reader.bracketed(), head)
        unclear = opening.text == "(" and reader.next.is_sign("^") and _MOMENTS[head.text] == "E"
    else:
        inner = reader.signed()
        unclear = reader.factor_follows() and reader.next.text not in _MOMENTS or reader.next.is_sign(*"/·×*")
    if unclear:
        raise reader.fail("it is not clear how far this expectation reaches: write square brackets", head)
    return reader.node(head, "entry", Name(_MOMENTS[head.text], position=head.position), inner)


def _conditioned(reader: Cursor, tokens: Tokens, head: Token) -> Term:
    """A plain bar conditions where it pairs with no other."""

    def cut(end: int, start: int) -> Term:
        inner = reader.read(tokens[:end], head)
        return reader.node(tokens[end], "|", inner, *reader.read_list(tokens[start:], head))

    for index in places_of(tokens, r"\mid", "∣", r"\middle"):
        return cut(index, index + 1 + (tokens[index].text == r"\middle"))
    bars, readings = places_of(tokens, "|"), []
    for index in bars if len(bars) % 2 else ():
        with suppress(InputError):
            readings.append(cut(index, index + 1))
    if len(readings) > 1:
        raise reader.fail(r"which of these bars conditions? Write \mid for it", head)
    return readings[0] if readings else reader.read(tokens, head)
