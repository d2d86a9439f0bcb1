"""Trees back to the plain language. Parsing what is printed gives the same tree."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import cast

from verify.language.fact_terms import as_fact
from verify.language.recursion import deep_recursion
from verify.language.term_parts import op_of
from verify.language.tree import (
    CONNECTIVES,
    FLIPPED,
    HOLDS,
    INFINITY,
    SIDES,
    Apply,
    Binder,
    Chain,
    Definition,
    Fact,
    Given,
    MatrixDeclaration,
    MatrixName,
    Name,
    Number,
    Property,
    Relation,
    Term,
    Unknown,
    UnknownDeclaration,
    children,
    number,
    unsigned,
)

_CLASSES = ("convex", "differentiable", "strongly convex", "smooth", "lipschitz")
_SAID_OF = (*_CLASSES, "subgradient", "uniform", "weighted")
SUM, PRODUCT, SIGN, POWER, ATOM = range(5)


@deep_recursion
def show(thing: Term | Fact | Given) -> str:
    match thing:
        case Relation(op, left, right):
            return f"{show(left)} {op} {show(right)}"
        case Chain(terms, ops):
            return show(terms[0]) + "".join(f" {op} {show(t)}" for op, t in zip(ops, terms[1:], strict=True))
        case Property(term, name) if name == HOLDS:
            return _term(term)
        case Property(term, name):
            return f"{show(term)} {name}"
        case MatrixDeclaration(name, rows, columns):
            return f"{name} matrix({show(rows)}, {show(columns)})"
        case UnknownDeclaration(name, kind, size):
            return f"{name} {'convex set' if kind == 'set' else kind}" + (f"({show(size)})" if size else "")
        case Definition(name, term, parameters):
            return f"{name}{f'({_listed(*parameters)})' if parameters else ''} := {show(term)}"
    return _term(thing)


def precedence(term: Term) -> int:
    match term:
        case Apply("+" | "-"):
            return SUM
        case Apply("*" | "/"):
            return PRODUCT
        case Apply("neg"):
            return SIGN
        case Apply("^" | "T"):
            return POWER
        case Apply("scalar", (inner,)):
            return precedence(inner)
    return ATOM


def decimal(value: Fraction) -> str:
    places = 0
    while 10**places % value.denominator:
        places += 1
    digits = str(Decimal(int(value * 10**places))).rjust(places + 1, "0")  # str refuses a long int
    return f"{digits[:-places]}.{digits[-places:]}" if places else digits


def _operand(term: Term, least: int) -> str:
    return _term(term) if precedence(term) >= least else f"({_term(term)})"


def _listed(*parts: Term | str) -> str:
    return ", ".join(part if isinstance(part, str) else _term(part) for part in parts)


def _range(name: str, low: Term, high: Term) -> str:
    if high == INFINITY:
        return f"{name} integer" if low == -INFINITY else f"{name} >= {_term(low)}"
    return f"{_term(low)} <= " * (low != -INFINITY) + f"{name} <= {_term(high)}"


def printed_digits(value: Term, last_digit: Fraction) -> str:
    """With its trailing zeros, and none that were not printed."""
    size, sign = cast(Number, unsigned(value)).value, "-" * (not isinstance(value, Number))
    if last_digit <= 1:
        return sign + decimal(size + last_digit / 10)[:-1].removesuffix(".")
    digits = decimal(size / last_digit)
    exponent = len(decimal(last_digit)) + len(digits) - 2
    return f"{sign}{digits[0]}{'.' * (len(digits) > 1)}{digits[1:]}e{exponent}"


def is_bracketed(operand: Term, whole: Binder) -> bool:
    """Whether a fact needs brackets under a connective. `and` and `or` group from the left."""
    op = op_of(operand)
    if op not in CONNECTIVES:
        return op in ("all", "every")
    if op == whole.op:
        return operand is whole.body or op not in ("and", "or")
    return CONNECTIVES.index(op) > CONNECTIVES.index(whole.op)


def _joined(whole: Binder) -> str:
    left, right = (f"({_term(x)})" if is_bracketed(x, whole) else _term(x) for x in (*whole.args, whole.body))
    return f"{left} {whole.op} {right}"


def _about_unknowns(term: Term) -> str | None:
    """Also the facts that stand as terms."""
    match term:
        case Unknown(name) | Apply("value", (Unknown(name, "random"), _)):
            return name
        case Apply("value", (head, index, *_)):
            return f"{_term(head)}({_term(index)})"
        case Apply("call", (head, *args)):
            return f"{_term(head)}({_listed(*args)})"
        case Apply("|", (inner, *conditions)):
            return f"{_term(inner)} | {_listed(*conditions)}"
        case Binder("E" | "E given" as op, _, body):
            return f"E[{_term(body if op == 'E' else Apply('|', children(body)))}]"
        case Apply("independent", args) | Binder("independent", _, Apply(_, args)):
            return f"{_listed(*args)} independent"
        case Apply("minimizes" | "in" as op, (subject, other)):
            return f"{_term(subject)} {op} {_term(other)}"
        case Apply(op, (Unknown(name, "random sequence"), index, *args)) if op in _SAID_OF:
            return f"{name}({_term(index)}) {op}({_listed(*args)})"
        case Apply(op, (subject, *args)) if op in _SAID_OF:
            return f"{_term(subject)} {op}" + f"({_listed(*args)})" * bool(args)
        case Binder(op) if op in CONNECTIVES:
            return _joined(term)
        case Apply("≈", (inner, value, Number(last_digit))):
            return f"{_term(inner)} ≈ {printed_digits(value, last_digit)}"
        case Apply("chain", (first, *links)):
            return _term(first) + "".join(f" {op_of(link)} {_term(children(link)[1])}" for link in links)
        case Apply(op, args) if op in FLIPPED or op.startswith("is "):
            return show(as_fact(term))
        case Binder("all" | "every" as op, (name,), body, args):
            return f"{_term(body)} for all {_range(name, *args) if op == 'all' else name}"
    return None


def _term(term: Term) -> str:
    match term:
        case Number(value):
            return decimal(value)
        case Name(name) | MatrixName(name) | Apply(name, ()):
            return name
        case Apply("+" | "-" as op, (left, right)):
            return f"{_term(left)} {op} {_operand(right, PRODUCT)}"
        case Apply("*" | "/" as op, (left, right)):
            return f"{_operand(left, PRODUCT)}{op}{_operand(right, POWER)}"
        case Apply("neg", (inner,)):
            return f"-{_operand(inner, POWER)}"
        case Apply("T", (Apply("^", (base, exponent)),)) if exponent == number(-1):
            return f"{_operand(base, ATOM)}^-T"
        case Apply("T", (inner,)):
            return f"{_operand(inner, ATOM)}^T"
        case Apply("^", (base, Name("T"))):
            return f"{_operand(base, ATOM)}^(T)"
        case Apply("^", (base, Apply("neg", (Number(),)) as exponent)):
            return f"{_operand(base, ATOM)}^{_term(exponent)}"
        case Apply("^", (base, exponent)):
            return f"{_operand(base, ATOM)}^{_operand(exponent, ATOM)}"
        case Apply("scalar", (inner,)):
            return _term(inner)
        case Apply("entry", (matrix, *indices)):
            return f"{_operand(matrix, ATOM)}[{_listed(*indices)}]"
        case Apply("block" | "row", parts):
            return f"[{_listed(*parts)}]"
        case Apply("row of" | "column of" as op, (matrix, index)):
            return f"{_operand(matrix, ATOM)}[{_listed(*((index, ':') if op == 'row of' else (':', index)))}]"
        case Apply("norm1" | "norm_oo" as op, (inner,)):
            return f"norm({_term(inner)}, {'1' if op == 'norm1' else 'oo'})"
        case Apply(side, (point,)) if side in SIDES:
            return _operand(point, PRODUCT) + SIDES[side]
        case Binder("as" | "sequence_as", (name,), Apply(op, (left, right)), (target,)):
            return f"{_term(left)} {op} {_term(right)} as {name} -> {_term(target)}"
        case Apply("root", (inner,)):
            return f"sqrt({_term(inner)})"
        case Binder("diff" | "gradient" as op, (name,), body, (*order, point)) if _term(point) == name:
            return f"{op}({_listed(body, name, *order * (order != [number(1)]))})"
        case _ if text := _about_unknowns(term):
            return text
        case Apply(function, args):
            return f"{function}({_listed(*args)})"
        case Binder("matrix", bound, body, args):
            return f"matrix({_listed(*args, *bound, body)})"
        case Binder(op, bound, body, args):
            return f"{op.removeprefix('sequence_')}({_listed(body, *bound, *args)})"
    raise TypeError(f"not a term: {term!r}")
