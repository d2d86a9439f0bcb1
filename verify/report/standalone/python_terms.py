"""Terms as Python expressions, in SymPy and in mpmath."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable

from verify.kernel.normal_form import whole_exponent
from verify.language.definedness import is_infinite
from verify.language.fact_terms import as_fact, is_joined, sides
from verify.language.printer import ATOM, POWER, PRODUCT, SIGN, SUM, decimal
from verify.language.shapes import dimensions, shape, tidy
from verify.language.term_parts import is_a, op_of
from verify.language.tree import (
    DERIVATIVES,
    EXTREMES,
    INFINITY,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Number,
    Property,
    Relation,
    Term,
    Unknown,
    apply,
    children,
    subterms,
)
from verify.report.standalone.python_text import FUNCTION_NAMES, Identifiers, definitions

Code = tuple[str, int]  # an expression, and how tightly it binds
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


class Spelling(ABC):
    """`calls` gathers the functions that the script must then define."""

    FROM_INT: str  # the library's functions that make its numbers
    FROM_TEXT: str

    def __init__(self, identifiers: Identifiers) -> None:
        self.identifiers = identifiers
        self.calls: set[str] = set()

    def __call__(self, term: Term) -> str:
        return self.code(term)[0]

    def operand(self, term: Term, least: int) -> str:
        text, binding = self.code(term)
        return text if binding >= least else f"({text})"

    def call(self, function: str, *arguments: Term | str) -> Code:
        self.calls.add(function)
        return f"{function}({', '.join(a if isinstance(a, str) else self(a) for a in arguments)})", ATOM

    def function(self, names: tuple[str, ...], body: Term) -> str:
        return f"lambda {', '.join(self.identifiers[name] for name in names)}: {self(body)}"

    def rows(self, block: Term) -> str:
        return f"[{', '.join('[' + ', '.join(map(self, children(row))) + ']' for row in children(block))}]"

    def is_int(self, term: Term) -> bool:
        """Whether Python has it as an int."""
        match term:
            case Apply("+" | "-" | "*" | "neg", args):
                return all(map(self.is_int, args))
            case Apply("^", (base, exponent)):
                return self.is_int(base) and (power := whole_exponent(exponent)) is not None and power >= 0
        return isinstance(term, Number) and term.value.denominator == 1

    def exact(self, term: Term, least: int = 0) -> str:
        """Never a Python int, which would divide to a float."""
        return f"{self.FROM_INT}({self(term)})" if self.is_int(term) else self.operand(term, least)

    def arithmetic(self, term: Term) -> Code | None:
        match term:
            case Number(value):
                return str(value) if self.is_int(term) else f'{self.FROM_TEXT}("{decimal(value)}")', ATOM
            case Name(name) | MatrixName(name):
                return self.identifiers[name], ATOM
            case Apply("+" | "-" as op, (left, right)):
                return f"{self(left)} {op} {self.operand(right, PRODUCT)}", SUM
            case Apply("*" | "/" as op, (left, right)):
                first = self.exact if op == "/" and self.is_int(right) else self.operand
                return f"{first(left, PRODUCT)}{op}{self.operand(right, POWER)}", PRODUCT
            case Apply("^", (base, exponent)) if (power := whole_exponent(exponent)) is not None:
                return f"{self.exact(base, ATOM) if power < 0 else self.operand(base, ATOM)}**{power}", POWER
            case Apply("neg", (inner,)):
                return f"-{self.operand(inner, POWER)}", SIGN
            case Apply("T", (inner,)) if not shape(inner):
                return self.code(inner)
        return None

    @abstractmethod
    def code(self, term: Term) -> Code: ...


class SympySpelling(Spelling):
    """For general sizes. Beyond arithmetic, all is opaque: see `preludes/`."""

    FROM_INT, FROM_TEXT = "sp.S", "sp.Rational"

    def __init__(self, identifiers: Identifiers) -> None:
        super().__init__(identifiers)
        self.declarations: set[str] = set()  # of the opaque functions
        self.unknowns: dict[tuple[str, Unknown], str] = {}  # the Python function for f, for grad f, …
        self.has_matrices = False

    def code(self, term: Term) -> Code:
        self.has_matrices |= bool(shape(term))
        match term:
            case Apply("/", args) if all(map(self.is_int, args)):
                return self.call("sp.Rational", *args)
            case Apply("^", (base, exponent)) if (
                shape(base) and (power := whole_exponent(exponent)) is not None
            ):
                factor = self.call("inverse", base)[0] if power < 0 else self.operand(base, ATOM)
                return (factor, ATOM) if abs(power) == 1 else (f"{factor}**{abs(power)}", POWER)
            case _ if code := self.arithmetic(term):
                return code
            case Apply("T", args):
                return self.call("T", *args)
            case Apply("pi" | "oo" as constant):
                return f"sp.{constant}", ATOM
            case Apply("^", (base, exponent)):
                return self.call("matrix_power" if shape(base) else "power", base, exponent)
            case Apply(op, args) if op.startswith("sp."):
                return self.call(op, *args) if args else (op, ATOM)
            case Apply("I", sizes):
                return self.call("eye", *sizes)
            case Apply("block"):
                return self.call("block", self.rows(term))
            case Apply(op, args) if op in definitions("numbers", "matrices"):
                return self.call(op, *args)
            case Apply("call", (Name(name), *args)):
                return self.call(self.identifiers[name], *map(self.exact, args))
            case Apply(op, (Unknown() as unknown, *args)):
                return self.call(self._of_unknown(op, unknown), *args)
            case Binder("matrix", bound, body, ends):
                return self.call("matrix", *ends, self.function(bound, body))
            case Binder("sum", bound, body, ends) if shape(term):
                return self.call("matrix_sum", self.function(bound, body), *ends)
            case Binder(op, bound, body, ends):
                name = self._declared(op, "over_matrix" if op == "gradient" else "over_index")
                return self._shaped(term, self.call(name, self.function(bound, body), *ends))
        return self._shaped(term, self.call(self._declared(op_of(term), "opaque"), *children(term)))

    def _shaped(self, term: Term, symbol: Code) -> Code:
        return self.call("matrix_symbol", symbol[0], *dimensions(term)) if shape(term) else symbol

    def _of_unknown(self, op: str, unknown: Unknown) -> str:
        if (op, unknown) not in self.unknowns:
            is_own = op in ("call", "value")
            name = self.identifiers[unknown.name] if is_own else self.identifiers.new(f"{op}_{unknown.name}")
            self.unknowns[op, unknown] = name
        return self.unknowns[op, unknown]

    def _declared(self, op: str, maker: str) -> str:
        name = FUNCTION_NAMES.get(op, op)
        self.calls.add(maker)
        self.declarations.add(f'{name} = {maker}("{op}")')
        return name


def is_estimated(fact: Fact) -> bool:
    return any(is_infinite(part) or op_of(part) == "integral" for part in subterms(*sides(fact)))


class MpmathSpelling(Spelling):
    """At one point. An integer is a Python int, and any other number an mpf."""

    FROM_INT = FROM_TEXT = "mp.mpf"

    def __init__(self, identifiers: Identifiers, integers: Iterable[str]) -> None:
        super().__init__(identifiers)
        self.integers = set(integers)

    def is_int(self, term: Term) -> bool:
        match term:
            case Name(name):
                return name in self.integers
            case Apply("abs" | "min" | "max", args):
                return all(map(self.is_int, args))
        return is_a(term, "floor", "ceil", "delta") or super().is_int(term)

    def whole(self, term: Term) -> str:
        return self(term) if self.is_int(term) else self.call("mp_floor", term)[0]

    def code(self, term: Term) -> Code:
        match term:
            case _ if code := self.arithmetic(term):
                return code
            case Apply("T", (matrix,)):
                return f"{self.operand(matrix, ATOM)}.T", ATOM
            case Binder():
                return self._binder(term)
            case Apply("pi" | "oo" as constant):
                return "mp.pi" if constant == "pi" else "mp.inf", ATOM
            case Apply("^", (base, exponent)) if shape(base):
                return f"{self.operand(base, ATOM)}**({self.whole(exponent)})", POWER
            case Apply("^", args):
                return self.call("mp.power", *args)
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
                return self.call(op, *(args if self.is_int(term) else map(self.exact, args)))
        own = f"mp_{op_of(term)}"
        return self.call(own if own in definitions("numerical") else f"mp.{op_of(term)}", *children(term))

    def _binder(self, term: Binder) -> Code:
        outside = self.integers
        is_over_reals = term.op in ("limit", "integral", *DERIVATIVES)
        self.integers = outside - {*term.bound} if is_over_reals else outside | {*term.bound}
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
        are_equal = self.call("near" if is_estimated(fact) else "close", left, right)[0]
        return "not " * (fact.op == "!=") + are_equal
