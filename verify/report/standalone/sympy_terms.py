"""Terms in SymPy, for general sizes. Beyond arithmetic, all is opaque: see `preludes/`."""

from __future__ import annotations

from verify.kernel.normal_form import whole_exponent
from verify.language.printer import ATOM, decimal
from verify.language.shapes import dimensions, shape
from verify.language.tree import Apply, Binder, Name, Number, Term, Unknown
from verify.report.standalone.prelude import definitions
from verify.report.standalone.python_terms import Code, Spelling
from verify.report.standalone.python_text import FUNCTION_NAMES, Identifiers


def is_python_int(term: Term) -> bool:
    match term:
        case Number(value):
            return value.denominator == 1
        case Apply("+" | "-" | "*" | "neg", args):
            return all(map(is_python_int, args))
        case Apply("^", (base, exponent)):
            return is_python_int(base) and (power := whole_exponent(exponent)) is not None and power >= 0
    return False


class SympySpelling(Spelling):
    def __init__(self, identifiers: Identifiers) -> None:
        super().__init__(identifiers)
        self.declarations: set[str] = set()  # of the opaque functions
        self.unknowns: dict[tuple[str, Unknown], str] = {}  # the Python function for f, for grad f, …
        self.has_matrices = False

    def exact(self, term: Term, least: int = 0) -> str:
        """Never a Python int, which would divide to a float."""
        return f"sp.S({self(term)})" if is_python_int(term) else self.operand(term, least)

    def special(self, term: Term) -> Code | None:
        self.has_matrices |= bool(shape(term))
        match term:
            case Number(value) if value.denominator != 1:
                return f'sp.Rational("{decimal(value)}")', ATOM
            case Apply("/", (top, bottom)) if is_python_int(top) and is_python_int(bottom):
                return self.call("sp.Rational", top, bottom)
            case Apply("T", (inner,)):
                return self.call("T", inner) if shape(inner) else self.code(inner)
        return None

    def other(self, term: Apply | Binder) -> Code:
        match term:
            case Apply("pi" | "oo" as constant):
                return f"sp.{constant}", ATOM
            case Apply("^", (base, exponent)) if (power := whole_exponent(exponent)) is not None:
                return self._power(base, power)
            case Apply("^", (base, _)):
                return self.call("matrix_power" if shape(base) else "power", *term.args)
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
        return self._shaped(term, self.call(self._declared(term.op, "opaque"), *term.args))

    def _shaped(self, term: Term, symbol: Code) -> Code:
        return self.call("matrix_symbol", symbol[0], *dimensions(term)) if shape(term) else symbol

    def _of_unknown(self, op: str, unknown: Unknown) -> str:
        if (op, unknown) not in self.unknowns:
            is_own = op in ("call", "value")
            name = self.identifiers[unknown.name] if is_own else self.identifiers.new(f"{op}_{unknown.name}")
            self.unknowns[op, unknown] = name
        return self.unknowns[op, unknown]

    def _power(self, base: Term, power: int) -> Code:
        if not shape(base):
            return self.raised(self.exact(base, ATOM) if power < 0 else self.operand(base, ATOM), power)
        factor = self.call("inverse", base)[0] if power < 0 else self.operand(base, ATOM)
        return (factor, ATOM) if abs(power) == 1 else self.raised(factor, abs(power))

    def _declared(self, op: str, maker: str) -> str:
        name = FUNCTION_NAMES.get(op, op)
        self.calls.add(maker)
        self.declarations.add(f'{name} = {maker}("{op}")')
        return name
