"""Terms as they stand on the page. Brackets are dropped only where no reading changes."""

from __future__ import annotations

from dataclasses import dataclass

from verify.language.derived_terms import LETTERS, NORMS, WORDS
from verify.language.printer import ATOM, POWER, PRODUCT, SIGN, SUM, decimal, show
from verify.language.term_parts import is_a, op_of
from verify.language.tree import (
    DERIVATIVES,
    EXTREMES,
    ONE,
    SIDES,
    Apply,
    Binder,
    MatrixName,
    Name,
    Number,
    Term,
    children,
    number,
)
from verify.language.unknowns import MOMENTS
from verify.report.boxes import Box, Fenced, Glyph, Grid, Marked, Root, Scripts, Stack, first_of, line
from verify.report.lettering import (
    AT_MOST,
    GAP,
    MINUS,
    TIMES,
    bracketed,
    current_roles,
    listed,
    relation,
    symbol,
)

_FENCES = {"abs": "||", "norm": "‖‖", "floor": "⌊⌋", "ceil": "⌈⌉"}
_SPELLINGS = {"trace": "tr", "asin": "arcsin", "acos": "arccos", "atan": "arctan", "diagonal": "diag"}
_TRANSPOSE = Glyph("word", "⊤")
_PRODUCTS = {"kron": "⊗", "hadamard": "⊙"}
_LINES = ("row of", "column of")
_BINDINGS = {
    **dict.fromkeys(("+", "-", *_PRODUCTS), SUM),
    **dict.fromkeys(("*", "neg", "sum", "prod", "limit", "sequence_limit", "integral"), PRODUCT),
    **dict.fromkeys((*DERIVATIVES, *EXTREMES), PRODUCT),
    **dict.fromkeys(("^", "T", "factorial", "matrix", "pinv", *_LINES), POWER),
}
_D = Glyph("word", "d")


@dataclass(frozen=True)
class Setter:
    marked: frozenset[int]  # by identity: equal subterms elsewhere in the formula are not meant
    small: bool = False  # in an exponent or index, where a fraction is written with a slash

    @property
    def script(self) -> Setter:
        return Setter(self.marked, small=True)

    def binding(self, term: Term) -> int:
        match _as_word(term):
            case Apply("scalar", (inner,)):
                return self.binding(inner)
            case Apply("/"):
                return PRODUCT if self.small else SIGN
            case word:
                return _BINDINGS.get(op_of(word), ATOM)

    def operand(self, term: Term, least: int) -> Box:
        return self.term(term) if self.binding(term) >= least else bracketed(self.term(term))

    def following(self, term: Term) -> Box:
        """What comes after a sign or a summation sign."""
        box = self.operand(term, PRODUCT)
        return bracketed(box) if first_of(box) == MINUS else box

    def leading(self, term: Term) -> Box:
        """What a factor comes after. A sum's body or a slash would swallow that factor."""
        last = term
        while is_a(last, "neg", "scalar"):
            last = last.args[0]
        open_ended = self.binding(last) == PRODUCT and not is_a(last, "*")
        return bracketed(self.term(term)) if open_ended else self.operand(term, PRODUCT)

    def size(self, rows: Term, columns: Term) -> Box:
        return line(self.script.operand(rows, POWER), TIMES, self.script.operand(columns, POWER))

    def product(self, left: Term, right: Term, *, last: bool = True) -> Box:
        match left:
            case Apply("*", (earlier, previous)) if id(left) not in self.marked:
                before = self.product(earlier, previous, last=False)
            case Apply("*", (earlier, previous)):
                before = Marked(self.product(earlier, previous, last=False))
            case _:
                before, previous = self.leading(left), left
        after = self.term(right) if last and isinstance(right, Binder) else self.operand(right, SIGN)
        start = first_of(after)
        numeral = isinstance(start, Glyph) and start.kind == "number"
        bar = isinstance(start, Fenced) and start.opening == "|" and not isinstance(previous, Number)
        if numeral or bar or _is_word(previous) or _is_word(right) or _mixed(previous, start):
            return line(before, Glyph("operator", "⋅"), after)
        spaced = isinstance(start, Glyph) and start.kind == "word" and len(start.text) > 1
        spaced |= (
            isinstance(start, Fenced) and start.opening == "‖" and not isinstance(previous, Name | Number)
        )
        return line(before, *[GAP] * spaced, after)

    def raised(self, base: Term, exponent: Box) -> Box:
        box = self.operand(base, ATOM)
        is_named = isinstance(base, Name | MatrixName) or is_a(_as_word(base), "call", "unit")
        if is_named and isinstance(box, Scripts):
            return Scripts(box.base, box.lower, exponent)
        return Scripts(box, upper=exponent)

    def term(self, term: Term) -> Box:
        box = self._unmarked(term)
        is_sum = is_a(term, "+", "-")
        return Marked(box) if id(term) in self.marked and not is_sum else box

    def _unmarked(self, term: Term) -> Box:
        script = self.script
        if box := self._word(_as_word(term)):
            return box
        match term:
            case Number(value):
                return Glyph("number", decimal(value))
            case Name(name) | MatrixName(name) | Apply("pi" | "I" as name, ()):
                return symbol(name)
            case Apply("oo"):
                return Glyph("word", "∞")
            case Apply("+" | "-" as op, (left, right)):
                sign: Box = Glyph("operator", "+" if op == "+" else "−")
                sign = Marked(sign) if id(term) in self.marked else sign
                is_loose = is_a(_as_word(right), *_PRODUCTS)  # tighter than a sum, though less than a product
                return line(self.term(left), sign, self.term(right) if is_loose else self.following(right))
            case Apply("neg", (inner,)):
                return line(MINUS, self.following(inner))
            case Apply("*", (left, right)):
                return self.product(left, right)
            case Apply("/", (top, bottom)) if self.small:
                above = self.leading(top) if self.binding(top) != PRODUCT else self._numerator(top)
                return line(above, Glyph("sign", "/"), self.operand(bottom, POWER))
            case Apply("/", (Apply("neg", (Number() as top,)), bottom)):
                return line(MINUS, Stack(self.term(top), self.term(bottom)))
            case Apply("/", (Apply("/") as top, bottom)):
                return Stack(script.term(top), self.term(bottom))
            case Apply("/", (top, bottom)):
                return Stack(self.term(top), self.term(bottom))
            case Apply("T", (Apply("^", (base, exponent)),)) if exponent == number(-1):
                return self.raised(base, line(MINUS, _TRANSPOSE))
            case Apply("T", (base,)):
                return self.raised(base, _TRANSPOSE)
            case Apply("^", (Apply("sin" | "cos" | "tan" as function, (angle,)), Number() as exponent)):
                return line(
                    Scripts(symbol(function), upper=script.term(exponent)), bracketed(self.term(angle))
                )
            case Apply("^", (base, exponent)):
                return self.raised(base, script.term(exponent))
            case Apply("entry" | "call" as op, (Name(name), inner)) if _is_moment(name, op):
                is_mean = name == "E" and name not in current_roles().taken
                return line(symbol("𝔼" if is_mean else name), Fenced("[", self.term(inner), "]"))
            case Apply("|", (inner, *conditions)):
                return line(self.term(inner), relation("∣"), listed(map(self.term, conditions)))
            case Apply("call", (Name(name), *args)):
                return self._applied(name, args)
            case Apply("entry", (matrix, *indices)):
                box = self.operand(matrix, ATOM)
                box = bracketed(box) if isinstance(box, Scripts) else box
                return Scripts(box, listed(map(script.term, indices)))
            case Apply("block", rows):
                return Fenced("[", Grid(tuple(tuple(map(self.term, children(row))) for row in rows)), "]")
            case Apply(function, args):
                return self._call(function, args)
            case Binder("matrix", bound, body, sizes):
                ranges = (line(symbol(i), AT_MOST, script.term(n)) for i, n in zip(bound, sizes, strict=True))
                return Scripts(Fenced("[", self.term(body), "]"), listed(ranges))
            case Binder("sum" | "prod" as op, (index,), body, (low, high)):
                start = line(symbol(index), relation("="), script.term(low))
                sign = Scripts(Glyph("large", "∑" if op == "sum" else "∏"), start, script.term(high))
                return line(sign, self.following(body))
            case Binder(_, (index,), body, (target,)):
                approach = line(symbol(index), relation("→"), script.term(target))
                return line(Scripts(Glyph("large", "lim"), approach), self.following(body))
        raise TypeError(f"not a term: {term!r}")

    def _word(self, term: Term) -> Box | None:
        """Derivatives, integrals, extremes and the words for matrices, in the signs that papers use."""
        script = self.script
        match term:
            case Binder(op) if op in DERIVATIVES:
                return self._derivative(term)
            case Binder("integral", (name,), body, (low, high)):
                sign = Scripts(Glyph("large", "∫"), script.term(low), script.term(high))
                return line(sign, self.following(body), GAP, _D, symbol(name))
            case Binder(op, (name,), body, (low, high)) if op in EXTREMES:
                indices = line(script.term(low), AT_MOST, symbol(name), AT_MOST, script.term(high))
                return line(Scripts(Glyph("large", op[:3]), indices), self.following(body))
            case Apply(side, (point,)) if side in SIDES:
                return Scripts(self.operand(point, ATOM), upper=Glyph("sign", SIDES[side].replace("-", "−")))
            case Apply(op, (left, right)) if op in _PRODUCTS:
                return line(
                    self.operand(left, POWER), Glyph("operator", _PRODUCTS[op]), self.operand(right, POWER)
                )
            case Apply("pinv", (matrix,)):
                return self.raised(matrix, Glyph("sign", "+"))
            case Apply(op, (matrix,)) if op in NORMS:
                return Scripts(
                    Fenced("‖", self.term(matrix), "‖"),
                    Glyph("number", "1") if op == "norm1" else Glyph("word", "∞"),
                )
            case Apply("unit", (_, index)):
                return Scripts(Glyph("bold", "e"), script.term(index))
            case Apply(op, (matrix, index)) if op in _LINES:
                box, places = self.operand(matrix, ATOM), [script.term(index), Glyph("sign", ":")]
                return Scripts(
                    bracketed(box) if isinstance(box, Scripts) else box,
                    listed(places if op == "row of" else places[::-1]),
                )
            case Apply("gamma", (inner,)):
                head = Glyph("word", "gamma") if "Gamma" in current_roles().taken else symbol("Gamma")
                return line(head, bracketed(self.term(inner)))
        return None

    def _derivative(self, term: Binder) -> Box:
        [name], point = term.bound, term.args[-1]
        variable = symbol(name)
        if term.op == "gradient":
            operator: Box = Scripts(Glyph("word", "∇"), variable)
        else:
            sign = _D if term.body.names <= {name} else Glyph("letter", "∂")
            if term.args[0] == ONE:
                operator = Stack(sign, line(sign, variable))
            else:
                order = self.script.term(term.args[0])
                operator = Stack(Scripts(sign, upper=order), line(sign, self.raised(Name(name), order)))
        whole = line(operator, bracketed(self.term(term.body)))
        if show(point) == name:
            return whole
        return Scripts(Fenced("[", whole, "]"), line(variable, relation("="), self.script.term(point)))

    def _numerator(self, top: Term) -> Box:
        match top:
            case Apply("*", (left, right)):
                return self.product(left, right, last=False)
        return self.leading(top)

    def _applied(self, name: str, args: list[Term]) -> Box:
        """What only the givens give a meaning."""
        head = symbol(name)
        match name, args:
            case "grad", (function, point):
                head, args = line(Glyph("word", "∇"), self.term(function)), [point]
            case "prox", (function, step, point):
                scaled = line(self.script.operand(step, POWER), GAP, self.term(function))
                head, args = Scripts(head, scaled), [point]
            case "proj", (region, point):
                head, args = Scripts(symbol("Pi"), self.term(region)), [point]
            case _, (index,) if name in current_roles().sequences and isinstance(head, Glyph):
                return Scripts(head, self.script.term(index))
        return line(head, bracketed(listed(map(self.term, args))))

    def _call(self, function: str, args: tuple[Term, ...]) -> Box:
        script = self.script
        match function, args:
            case "scalar", (inner,):
                return self.term(inner)
            case "sqrt" | "root", (inner,):
                return Root(self.term(inner))
            case "factorial", (inner,):
                return line(self.operand(inner, ATOM), Glyph("sign", "!"))
            case "binomial", (top, bottom):
                return bracketed(Stack(self.term(top), self.term(bottom), bar=False))
            case "frobenius", (inner,):
                return Scripts(Fenced("‖", self.term(inner), "‖"), Glyph("letter", "F"))
            case "delta" | "I", _:
                return Scripts(symbol(function), listed(map(script.term, args)))
            case "ones" | "zeros", (rows, columns):
                return Scripts(Glyph("bold", "1" if function == "ones" else "0"), self.size(rows, columns))
            case _, (inner,) if function in _FENCES:
                return Fenced(_FENCES[function][0], self.term(inner), _FENCES[function][1])
        return line(symbol(_SPELLINGS.get(function, function)), bracketed(listed(map(self.term, args))))


def _is_moment(name: str, op: str) -> bool:
    roles = current_roles()
    return name in MOMENTS and roles.has_random and (op == "entry" or name not in roles.taken)


def _is_word(term: Term) -> bool:
    """A name of several letters, which would run into its neighbour or look like a function."""
    while is_a(term, "^", "T", "entry", "neg"):
        term = term.args[0]
    start = first_of(symbol(term.name)) if isinstance(term, Name | MatrixName) else None
    return isinstance(start, Glyph) and len(start.text) > 1


def _mixed(previous: Term, start: Box) -> bool:
    """Two times a half must not look like two and a half."""
    return isinstance(start, Stack) and not previous.names


def _as_word(term: Term) -> Term:
    """A parsed `call` as the word that it is, unless the givens declare its name."""
    match term:
        case Apply("call", (Name(name), *args)) if name not in current_roles().declared:
            word = LETTERS.get(name, name)
            return Apply(word, (*args,)) if WORDS.get(word) == len(args) and name != "kappa" else term
    return term
