"""Trees back to the plain language. Parsing what is printed gives the same tree."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction

from verify.language.recursion import deep_recursion
from verify.language.tree import (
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
    number,
)

SUM, PRODUCT, SIGN, POWER, ATOM = range(5)


@deep_recursion
def show(thing: Term | Fact | Given) -> str:
    match thing:
        case Relation(op, left, right):
            return f"{show(left)} {op} {show(right)}"
        case Chain(terms, ops):
            return show(terms[0]) + "".join(f" {op} {show(t)}" for op, t in zip(ops, terms[1:], strict=True))
        case Property(term, name):
            return f"{show(term)} {name}"
        case MatrixDeclaration(name, rows, columns):
            return f"{name} matrix({show(rows)}, {show(columns)})"
        case Definition(name, term):
            return f"{name} := {show(term)}"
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
    while (value * 10**places).denominator != 1:
        places += 1
    digits = str(Decimal(int(value * 10**places))).rjust(places + 1, "0")  # str refuses a long int
    return f"{digits[:-places]}.{digits[-places:]}" if places else digits


def _operand(term: Term, least: int) -> str:
    return _term(term) if precedence(term) >= least else f"({_term(term)})"


def _listed(*parts: Term | str) -> str:
    return ", ".join(part if isinstance(part, str) else _term(part) for part in parts)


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
        case Apply(function, args):
            return f"{function}({_listed(*args)})"
        case Binder("matrix", bound, body, args):
            return f"matrix({_listed(*args, *bound, body)})"
        case Binder(op, bound, body, args):
            return f"{op.removeprefix('sequence_')}({_listed(body, *bound, *args)})"
    raise TypeError(f"not a term: {term!r}")
