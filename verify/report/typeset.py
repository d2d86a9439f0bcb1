"""From the judged tree to a formula on the page. Brackets are dropped only where no reading changes."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from verify.language.printer import ATOM, POWER, PRODUCT, SIGN, SUM, decimal, is_bracketed, printed_digits
from verify.language.tree import (
    CONNECTIVES,
    HOLDS,
    INFINITY,
    ONE,
    OUTCOME,
    Apply,
    Binder,
    Chain,
    Definition,
    Given,
    MatrixDeclaration,
    MatrixName,
    Name,
    Number,
    Property,
    Term,
    Unknown,
    UnknownDeclaration,
    children,
    number,
)
from verify.language.unknowns import MOMENTS, written_as
from verify.report.boxes import Box, Fenced, Glyph, Grid, Marked, Root, Scripts, Stack, first_of, line
from verify.report.lettering import GAP, bracketed, listed, symbol
from verify.report.name_roles import current_roles
from verify.report.word_boxes import as_word, binding_of, box_of, is_loose

_RELATIONS = {"==": "=", "!=": "≠", "<": "<", "<=": "≤", ">": ">", ">=": "≥", "~": "∼"}
_ARROWS = {"=>": "⟹", "<=>": "⟺"}
_FENCES = {"abs": "||", "norm": "‖‖", "floor": "⌊⌋", "ceil": "⌈⌉"}
_SPELLINGS = {"trace": "tr", "asin": "arcsin", "acos": "arccos", "atan": "arctan", "diagonal": "diag"}
_SETS = {"integer": "ℤ", "real": "ℝ"}
_MINUS, _TIMES = Glyph("sign", "−"), Glyph("sign", "×")
_TRANSPOSE = Glyph("word", "⊤")
_IN, _AT_MOST = Glyph("relation", "∈"), Glyph("relation", "≤")
_CLASSES = {"smooth": "smooth", "strongly convex": "strongly convex", "lipschitz": "Lipschitz"}
_KINDS = {
    "set": "closed, convex and not empty",
    "sequence": "a sequence",
    "random": "random",
    "random sequence": "a random sequence",
}
_MOST_DIFFERENCES = 4


def typeset(thing: Term | Given, *, beside: Given | None = None) -> Box:
    """With `beside`, the few places where it differs from that statement are marked."""
    setter = Setter(frozenset(map(id, _differences(thing, beside))))
    match thing:
        case Chain(terms, ops):
            others = beside.ops if isinstance(beside, Chain) and setter.compares(thing, beside) else ops
            parts = [setter.term(terms[0])]
            for op, other, term in zip(ops, others, terms[1:], strict=True):
                sign = Glyph("relation", _RELATIONS[op])
                parts += [sign if op == other else Marked(sign), setter.term(term)]
            return line(*parts)
        case Property(term, name) if name == HOLDS:
            return _fact(term, setter)
        case Property(term, name) if name in _SETS:
            return line(setter.term(term), Glyph("relation", "∈"), Glyph("word", _SETS[name]))
        case Property(term, name):
            return line(setter.term(term), Glyph("text", f" {name}"))
        case MatrixDeclaration(name, rows, columns):
            size = setter.script.term(rows) if columns == ONE else setter.size(rows, columns)
            return line(symbol(name), Glyph("relation", "∈"), Scripts(Glyph("word", "ℝ"), upper=size))
        case UnknownDeclaration(name, kind, size):
            reals = Glyph("word", "ℝ")
            space = Scripts(reals, upper=setter.script.term(size)) if size else reals
            if kind == "function":
                return line(symbol(name), Glyph("relation", ":"), space, Glyph("relation", "→"), reals)
            return line(symbol(name), Glyph("text", f" {_KINDS[kind]} in "), space)
        case Definition(name, term, parameters):
            arguments = [bracketed(listed(map(symbol, parameters)))] if parameters else []
            return line(symbol(name), *arguments, Glyph("relation", ":="), setter.term(term))
    return setter.term(thing)


def _fact(term: Term, setter: Setter) -> Box:
    """One that stands as a term."""
    match term:
        case Binder(op, _, body, (first,)) if op in CONNECTIVES:
            left, right = (
                bracketed(typeset(written_as(x))) if is_bracketed(x, term) else typeset(written_as(x))
                for x in (first, body)
            )
            return line(
                left, Glyph("relation", _ARROWS[op]) if op in _ARROWS else Glyph("text", f" {op} "), right
            )
        case Binder("as" | "sequence_as", (name,), Apply(op, (first, second)), (target,)):
            relation = setter.term(first), Glyph("relation", _RELATIONS[op]), setter.term(second)
            return line(
                *relation, Glyph("text", " as "), symbol(name), Glyph("relation", "→"), setter.term(target)
            )
        case Apply("≈", (inner, value, Number(last_digit))):
            digits, _, exponent = printed_digits(value, last_digit).lstrip("-").partition("e")
            scale: list[Box] = (
                [_TIMES, Scripts(Glyph("number", "10"), upper=Glyph("number", exponent))] if exponent else []
            )
            sign = [] if isinstance(value, Number) else [_MINUS]
            return line(setter.term(inner), Glyph("relation", "≈"), *sign, Glyph("number", digits), *scale)
        case Binder(_, (name,), body, ends):
            return line(typeset(written_as(body)), Glyph("text", " for all "), _range(name, ends, setter))
        case Apply(op, (function, parameter)) if op in _CLASSES:
            named = line(setter.script.operand(parameter, POWER), Glyph("text", f"-{_CLASSES[op]}"))
            return line(setter.term(function), Glyph("text", " is "), named)
        case Apply("subgradient", (vector, function, point)):
            subdifferential = line(Glyph("letter", "∂"), setter.term(function), bracketed(setter.term(point)))
            return line(setter.term(vector), _IN, subdifferential)
        case Apply("in" | "minimizes" as op, (point, other)):
            between = _IN if op == "in" else Glyph("text", " minimizes ")
            return line(setter.term(point), between, setter.term(other))
        case Apply("independent", args):
            return line(listed(map(setter.term, args)), Glyph("text", " independent"))
        case Apply(op, (Unknown(_, "random sequence") as head, index, *args)):
            return _fact(Apply(op, (Apply("value", (head, index, OUTCOME)), *args)), setter)
        case Apply(op, (subject, *args)):
            parameters = [bracketed(listed(map(setter.term, args)))] if args else []
            return line(setter.term(subject), Glyph("text", f" {op}"), *parameters)
    raise TypeError(f"not a fact: {term!r}")


def _range(name: str, ends: tuple[Term, ...], setter: Setter) -> Box:
    if not ends:
        return symbol(name)
    low, high = ends
    if high != INFINITY:
        start = [setter.term(low), _AT_MOST] if low != -INFINITY else []
        return line(*start, symbol(name), _AT_MOST, setter.term(high))
    if low == -INFINITY:
        return line(symbol(name), _IN, Glyph("word", "ℤ"))
    return line(symbol(name), Glyph("relation", "≥"), setter.term(low))


@dataclass(frozen=True)
class Setter:
    marked: frozenset[int]  # by identity: equal subterms elsewhere in the formula are not meant
    small: bool = False  # in an exponent or index, where a fraction is written with a slash

    @property
    def script(self) -> Setter:
        return Setter(self.marked, small=True)

    @staticmethod
    def compares(first: Chain, second: Chain) -> bool:
        return len(first.ops) == len(second.ops) and bool({*first.terms} & {*second.terms})

    def binding(self, term: Term) -> int:
        match term:
            case Apply("+" | "-"):
                return SUM
            case Apply("*") | Binder("sum" | "prod" | "limit" | "sequence_limit"):
                return PRODUCT
            case Apply("/"):
                return PRODUCT if self.small else SIGN
            case Apply("neg"):
                return PRODUCT
            case Apply("^" | "T" | "factorial") | Binder("matrix"):
                return POWER
            case Apply("scalar", (inner,)):
                return self.binding(inner)
        return binding_of(as_word(term))

    def operand(self, term: Term, least: int) -> Box:
        return self.term(term) if self.binding(term) >= least else bracketed(self.term(term))

    def following(self, term: Term) -> Box:
        """What comes after a sign or a summation sign."""
        box = self.operand(term, PRODUCT)
        return bracketed(box) if first_of(box) == _MINUS else box

    def leading(self, term: Term) -> Box:
        """What a factor comes after. A sum's body or a slash would swallow that factor."""
        last = term
        while isinstance(last, Apply) and last.op in ("neg", "scalar"):
            last = last.args[0]
        open_ended = self.binding(last) == PRODUCT and not (isinstance(last, Apply) and last.op == "*")
        return bracketed(self.term(term)) if open_ended else self.operand(term, PRODUCT)

    def size(self, rows: Term, columns: Term) -> Box:
        return line(self.script.operand(rows, POWER), _TIMES, self.script.operand(columns, POWER))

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
        is_named = isinstance(base, Name | MatrixName) or getattr(as_word(base), "op", "") in ("call", "unit")
        if is_named and isinstance(box, Scripts):
            return Scripts(box.base, box.lower, exponent)
        return Scripts(box, upper=exponent)

    def term(self, term: Term) -> Box:
        box = self._unmarked(term)
        is_sum = isinstance(term, Apply) and term.op in ("+", "-")
        return Marked(box) if id(term) in self.marked and not is_sum else box

    def _unmarked(self, term: Term) -> Box:
        script = self.script
        if box := box_of(as_word(term), self):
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
                return line(
                    self.term(left), sign, self.term(right) if is_loose(right) else self.following(right)
                )
            case Apply("neg", (inner,)):
                return line(_MINUS, self.following(inner))
            case Apply("*", (left, right)):
                return self.product(left, right)
            case Apply("/", (top, bottom)) if self.small:
                above = self.leading(top) if self.binding(top) != PRODUCT else self._numerator(top)
                return line(above, Glyph("sign", "/"), self.operand(bottom, POWER))
            case Apply("/", (Apply("neg", (Number() as top,)), bottom)):
                return line(_MINUS, Stack(self.term(top), self.term(bottom)))
            case Apply("/", (Apply("/") as top, bottom)):
                return Stack(script.term(top), self.term(bottom))
            case Apply("/", (top, bottom)):
                return Stack(self.term(top), self.term(bottom))
            case Apply("T", (Apply("^", (base, exponent)),)) if exponent == number(-1):
                return self.raised(base, line(_MINUS, _TRANSPOSE))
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
                return line(self.term(inner), Glyph("relation", "∣"), listed(map(self.term, conditions)))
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
                at_most = Glyph("relation", "≤")
                ranges = (line(symbol(i), at_most, script.term(n)) for i, n in zip(bound, sizes, strict=True))
                return Scripts(Fenced("[", self.term(body), "]"), listed(ranges))
            case Binder("sum" | "prod" as op, (index,), body, (low, high)):
                start = line(symbol(index), Glyph("relation", "="), script.term(low))
                sign = Scripts(Glyph("large", "∑" if op == "sum" else "∏"), start, script.term(high))
                return line(sign, self.following(body))
            case Binder(_, (index,), body, (target,)):
                approach = line(symbol(index), Glyph("relation", "→"), script.term(target))
                return line(Scripts(Glyph("large", "lim"), approach), self.following(body))
        raise TypeError(f"not a term: {term!r}")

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
    while isinstance(term, Apply) and term.op in ("^", "T", "entry", "neg"):
        term = term.args[0]
    start = first_of(symbol(term.name)) if isinstance(term, Name | MatrixName) else None
    return isinstance(start, Glyph) and len(start.text) > 1


def _mixed(previous: Term, start: Box) -> bool:
    """Two times a half must not look like two and a half."""
    return isinstance(start, Stack) and not previous.names


def _differences(thing: Term | Given, other: Given | None) -> list[Term]:
    if not (isinstance(thing, Chain) and isinstance(other, Chain) and Setter.compares(thing, other)):
        return []
    found = [part for pair in zip(thing.terms, other.terms, strict=True) for part in _differing(*pair)]
    return found if len(found) <= _MOST_DIFFERENCES else []


def _differing(term: Term, other: Term) -> Iterator[Term]:
    """The smallest subterms that differ. A sum stands for its sign."""
    if term == other:
        return
    if isinstance(term, Apply) and isinstance(other, Apply) and len(term.args) == len(other.args):
        signs = {term.op, other.op} == {"+", "-"}
        if signs or term.op == other.op:
            yield from [term] * signs
            for pair in zip(term.args, other.args, strict=True):
                yield from _differing(*pair)
            return
    yield term
