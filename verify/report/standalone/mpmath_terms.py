"""Terms and facts in mpmath, at one point. An integer is a Python int, and any other number an mpf."""

from __future__ import annotations

from collections.abc import Iterable

from verify.kernel.normal_form import whole_exponent
from verify.language.definedness import is_infinite
from verify.language.fact_terms import as_fact, is_joined, sides
from verify.language.printer import ATOM, POWER, PRODUCT, decimal
from verify.language.shapes import dimensions, shape, tidy
from verify.language.tree import (
    DERIVATIVES,
    EXTREMES,
    INFINITY,
    Apply,
    Binder,
    Fact,
    Name,
    Number,
    Property,
    Relation,
    Term,
    apply,
    subterms,
)
from verify.report.standalone.prelude import definitions
from verify.report.standalone.python_terms import Code, Spelling
from verify.report.standalone.python_text import Identifiers

_SIZED = {"I": "mp.eye", "ones": "mp.ones", "zeros": "mp.zeros"}
_PROPERTIES = {
    "real": "mp.im({0}) == 0",
    "integer": "close({0}, mp.nint({0}))",
    "invertible": "mp.det({0}) != 0",
    "symmetric": "close({0}, {0}.T)",
    "skew-symmetric": "close({0}, -{0}.T)",
    "orthogonal": "close({0}.T*{0}, mp.eye({0}.rows))",
    "diagonal": "close({0}, mp_diagonal({0}))",
    "lower triangular": "close({0}, mp_tril({0}))",
    "upper triangular": "close({0}.T, mp_tril({0}.T))",
    "positive definite": "close({0}, {0}.T) and mp_lambda_min({0}) > 0",
    "positive semidefinite": "close({0}, {0}.T) and at_most(0, mp_lambda_min({0}))",
    "has real eigenvalues": "close(0, max(map(abs, map(mp.im, mp_eigenvalues({0})))))",
    "has positive entries": "min({0}) > 0",
    "has nonnegative entries": "at_most(0, min({0}))",
}


def is_estimated(fact: Fact) -> bool:
    return any(is_infinite(part) or getattr(part, "op", "") == "integral" for part in subterms(*sides(fact)))


class MpmathSpelling(Spelling):
    def __init__(self, identifiers: Identifiers, integers: Iterable[str]) -> None:
        super().__init__(identifiers)
        self.integers = set(integers)

    def is_int(self, term: Term) -> bool:
        match term:
            case Number(value):
                return value.denominator == 1
            case Name(name):
                return name in self.integers
            case Apply("+" | "-" | "*" | "neg" | "abs" | "min" | "max", args):
                return all(map(self.is_int, args))
            case Apply("^", (base, exponent)):
                return self.is_int(base) and (power := whole_exponent(exponent)) is not None and power >= 0
        return isinstance(term, Apply) and term.op in ("floor", "ceil", "delta")

    def whole(self, term: Term) -> str:
        return self(term) if self.is_int(term) else self.call("mp_floor", term)[0]

    def real(self, term: Term, least: int = 0) -> str:
        return f"mp.mpf({self(term)})" if self.is_int(term) else self.operand(term, least)

    def special(self, term: Term) -> Code | None:
        match term:
            case Number(value) if value.denominator != 1:
                return f'mp.mpf("{decimal(value)}")', ATOM
            case Apply("/", (top, bottom)) if self.is_int(top) and self.is_int(bottom):
                return f"{self.real(top)}/{self.operand(bottom, POWER)}", PRODUCT
        return None

    def other(self, term: Apply | Binder) -> Code:
        match term:
            case Binder():
                return self._binder(term)
            case Apply("pi" | "oo" as constant):
                return "mp.pi" if constant == "pi" else "mp.inf", ATOM
            case Apply("^", (base, exponent)):
                return self._power(base, exponent)
            case Apply(op, sizes) if op in _SIZED:
                return self.call(_SIZED[op], *map(self.whole, sizes))
            case Apply("unit", args):
                return self.call("mp_unit", *map(self.whole, args))
            case Apply("block"):
                return self.call("mp_block", self.rows(term))
            case Apply("scalar", (inner,)):
                return (f"{self.operand(inner, ATOM)}[0, 0]", ATOM) if shape(inner) else self.code(inner)
            case Apply("entry", (matrix, *indices)):
                places = ", ".join(self.whole(tidy(index - 1)) for index in indices)
                return f"{self.operand(matrix, ATOM)}[{places}]", ATOM
            case Apply("abs" | "min" | "max" as op, args):
                return self.call(op, *(args if self.is_int(term) else map(self.real, args)))
        own = f"mp_{term.op}"
        return self.call(own if own in definitions("numerical") else f"mp.{term.op}", *term.args)

    def _power(self, base: Term, exponent: Term) -> Code:
        if (power := whole_exponent(exponent)) is not None:
            return self.raised(self.real(base, ATOM) if power < 0 else self.operand(base, ATOM), power)
        if shape(base):
            return f"{self.operand(base, ATOM)}**({self.whole(exponent)})", POWER
        return self.call("mp.power", base, exponent)

    def _binder(self, term: Binder) -> Code:
        outside = self.integers
        self.integers = (
            outside - {*term.bound}
            if term.op in ("limit", "integral", *DERIVATIVES)
            else outside | {*term.bound}
        )
        body = term.body
        if term.op == "prod" and INFINITY in term.args:
            body = apply("log", body)
        function, each = self.function(term.bound, body), self(body)
        self.integers = outside
        if term.op == "matrix":
            return self.call("mp_matrix", *map(self.whole, term.args), function)
        if term.op.endswith("limit"):
            return self.call("mp_limit", function, *term.args, *["whole=True"] * (term.op != "limit"))
        if term.op == "gradient":
            return self.call("mp_gradient", function, *term.args)
        if term.op == "diff":
            return self.call("mp.diff", function, *reversed(term.args))
        low, high = term.args
        if term.op == "integral" and shape(term):
            i, j = (self.identifiers.new(name) for name in ("row", "column"))
            entry = f"{function.partition(':')[0]}: ({each})[{i} - 1, {j} - 1]"
            entries = f"lambda {i}, {j}: {self.call('mp_integral', entry, low, high)[0]}"
            return self.call("mp_matrix", *map(self.whole, dimensions(term)), entries)
        if term.op == "integral":
            return self.call("mp_integral", function, low, high)
        if high == INFINITY:
            series = self.call("mp_series", function, self.whole(low))
            return series if term.op == "sum" else self.call("mp.exp", series[0])
        index = self.identifiers[term.bound[0]]
        terms = f"{each} for {index} in range({self.whole(low)}, {self.whole(tidy(high + 1))})"
        if term.op in EXTREMES:
            return self.call(term.op[:3], terms)
        if shape(term):
            return self.call("sum", f"({terms})", apply("zeros", *dimensions(term)))
        return self.call("mp.fsum" if term.op == "sum" else "mp.fprod", terms)

    def condition(self, fact: Fact, *values: str) -> str:
        """That the fact holds. `values` are variables that hold its sides, if there are such."""
        if isinstance(fact, Property) and is_joined(whole := fact.term):
            first, second = (f"({self.condition(as_fact(part))})" for part in (*whole.args, whole.body))
            return f"not {first} or {second}" if whole.op == "=>" else f"{first} {whole.op} {second}"
        if isinstance(fact, Property):
            test = _PROPERTIES[fact.name].format(*values or [self.operand(fact.term, ATOM)])
            self.calls.update(name for name in definitions("numerical") if f"{name}(" in test)
            return test
        return self._relation(fact, *values or map(self, sides(fact)))

    def _relation(self, fact: Relation, left: str, right: str) -> str:
        are_ints = self.is_int(fact.left) and self.is_int(fact.right)
        if are_ints or fact.op in ("<", ">"):
            return f"{left} {fact.op} {right}"
        if fact.op in ("<=", ">="):
            ordered = (left, right) if fact.op == "<=" else (right, left)
            if is_estimated(fact):
                return f"{left} {fact.op} {right} or {self.call('near', left, right)[0]}"
            return self.call("at_most", *ordered)[0]
        return (
            "not " * (fact.op == "!=") + self.call("near" if is_estimated(fact) else "close", left, right)[0]
        )
