"""From a parsed tree to a checked one: definitions written out, shapes verified, each I given its size."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import reduce

from verify.errors import InputError
from verify.language.input_limits import MAX_MATRIX_SIZE, excess, rational_value
from verify.language.printer import show
from verify.language.shapes import describe, dimensions, is_spectrum, is_square, shape, tidy
from verify.language.substitution import substitute
from verify.language.term_parts import INFINITIES, is_a
from verify.language.tree import (
    DERIVATIVES,
    EXTREMES,
    INFINITY,
    MATRIX_MEASURES,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Property,
    Relation,
    Term,
    Unknown,
    apply,
    block,
    children,
    subterms,
)

# The size of a bare I until a neighbour fixes it; no user can type this name.
_UNKNOWN = "?"
# Transposes without a T.
_NEVER_POWERS = ("'", "′", "’", "⟨", "⊤", "^⊤", r"\langle", r"\left", r"\big", r"\Big")


def integer_uses(term: Term) -> dict[str, str]:
    """The free names that stand as a matrix size, a bound of a sum or an index, with that role."""
    found: dict[str, str] = {}

    def mark(part: Term, role: str) -> None:
        match part:
            case Name(name) if found.get(name) != "size":
                found[name] = role
            case Apply("+" | "-" | "*" | "^" | "neg" | "min" | "max", args):
                for arg in args:
                    mark(arg, role)

    for part in subterms(term, under_binders=False):
        match part:
            case Apply("value", (Unknown(_, "sequence" | "random sequence"), index, *_)):
                roles = [(index, "index")]
            case Apply("uniform", (_, *indices, low, high)):
                roles = [*((index, "index") for index in indices), (low, "bound"), (high, "bound")]
            case Apply("unit", (size, index)):
                roles = [(size, "size"), (index, "index")]
            case Apply("weighted", (_, index, _)):
                roles = [(index, "index")]
            case MatrixName() | Unknown() | Apply("ones" | "zeros" | "I"):
                roles = [(size, "size") for size in children(part)]
            case Apply("entry", (_, *indices)):
                roles = [(index, "index") for index in indices]
            case Binder(op, bound, body, args):
                roles = [(Name(name), role) for name, role in integer_uses(body).items() if name not in bound]
                if not op.endswith(("limit", "as", "given", "integral", *DERIVATIVES)):
                    roles += [(arg, "size" if op in ("matrix", "every") else "bound") for arg in args]
            case _:
                roles = []
        for place, role in roles:
            mark(place, role)
    return found


def _is_one_by_one(term: Term) -> bool:
    """Whether this number was written as a matrix, as 1 + v^T*u is and norm(A) is not."""
    match term:
        case Apply("+" | "-" | "*" | "/" | "^" | "neg", args):
            return any(map(_is_one_by_one, args))
        case Binder("sum" | "E", _, body):
            return _is_one_by_one(body)
    return is_a(term, "scalar", "grad", "prox", "proj", "value")


class Checker:
    """Checks the terms of one text. A definition is an abbreviation: it is read anew where it is used."""

    def __init__(
        self,
        text: str,
        definitions: Mapping[str, tuple[Term, str]],
        matrices: Mapping[str, MatrixName],
        integers: frozenset[str],
        reals: frozenset[str],
        numbers: frozenset[str],
    ) -> None:
        self.text, self.definitions, self.matrices = text, definitions, matrices
        self.integers, self.reals, self.numbers = integers, reals, numbers
        self.bound: tuple[str, ...] = ()
        self.expanding: list[str] = []
        self.arguments: dict[str, Term] = {}  # of abbreviations, checked, under names that no user can type
        self.expanded: dict[tuple[str, tuple[str, ...]], Term] = {}

    def fail(self, cause: str, place: Term) -> InputError:
        cause = cause.replace(f"{_UNKNOWN}×{_UNKNOWN}", "a square matrix")
        return InputError(cause, self.text, place.position)

    @contextmanager
    def binding(self, *names: str) -> Iterator[None]:
        outer, self.bound = self.bound, (*self.bound, *names)
        yield
        self.bound = outer

    def fact(self, fact: Fact) -> Fact:
        if isinstance(fact, Property):
            if fact.name in ("integer", "real"):
                return Property(self.number(fact.term), fact.name)
            term = self.matrix(fact.term, fact.name)
            if not is_square(term) and not fact.name.endswith(("triangular", "diagonal", "entries")):
                cause = f"{show(fact.term)} is {describe(term)}: '{fact.name}' needs a square"
                raise self.fail(cause, fact.term)
            return Property(term, fact.name)
        left, right = (self.side(side) for side in (fact.left, fact.right))
        if shape(left) and right == ZERO:
            right = apply("zeros", *dimensions(left))
        elif shape(right) and left == ZERO:
            left = apply("zeros", *dimensions(right))
        left, right = self.fit(left, right)
        if describe(left) != describe(right):
            cause = f"the left side is {describe(left)} and the right side is {describe(right)}"
            raise self.fail(cause, fact.right)
        if (shape(left) or is_spectrum(left)) and fact.op not in ("==", "!="):
            cause = f"{fact.op} compares numbers; for matrices say 'A - B positive semidefinite'"
            raise self.fail(cause, fact.right)
        return Relation(fact.op, self.sized(left, fact.left), self.sized(right, fact.right))

    def side(self, term: Term) -> Term:
        if is_a(term, "eig"):
            return apply("eig", self.square(term.args[0], "eig"))
        return term if term in INFINITIES else self.term(term)

    def end(self, term: Term) -> Term:
        """Of a range."""
        return term if term in INFINITIES else self.number(term)

    def value(self, term: Term) -> Term:
        """A number, or a matrix whose size is known."""
        return self.sized(self.term(term), term)

    def sized(self, checked: Term, source: Term) -> Term:
        if _UNKNOWN in checked.names:
            raise self.fail("the size of I cannot be inferred here: write I(n)", source)
        return checked

    def number(self, term: Term) -> Term:
        checked = self.term(term)
        if shape(checked):
            raise self.fail(f"{show(term)} is {describe(checked)}, where a number is needed", term)
        return checked

    def matrix(self, term: Term, purpose: str) -> Term:
        checked = self.value(term)
        if not any(shape(part) or isinstance(part, Unknown) for part in subterms(checked)):
            if purpose in {*checked.names, *self.numbers}:
                raise self.fail(f"{purpose}(…) is a function of a matrix; for a product write *", term)
            if undeclared := sorted(checked.names - self.numbers - {*self.bound}):
                example = f"'{undeclared[0]} matrix(n, n)' or '{undeclared[0]} real'"
                raise self.fail(f"'{purpose}' needs a matrix: declare it, as in {example}", term)
        if is_a(checked, "scalar"):
            return checked.args[0]
        return checked if shape(checked) else block([[checked]])

    def square(self, term: Term, purpose: str) -> Term:
        checked = self.matrix(term, purpose)
        if not is_square(checked):
            raise self.fail(f"{show(term)} is {describe(checked)}: {purpose} needs a square matrix", term)
        return checked

    def size(self, term: Term) -> Term:
        checked = self.number(term)
        value = rational_value(checked)
        if value is not None and (value.denominator != 1 or not 1 <= value <= MAX_MATRIX_SIZE):
            raise self.fail(f"a matrix size is an integer from 1 to the limit of {MAX_MATRIX_SIZE:,}", term)
        return checked if value is None else tidy(checked)

    def resized(self, term: Term, size: Term) -> Term:
        if _UNKNOWN not in term.names or _UNKNOWN in size.names:
            return term
        sized = substitute(term, {_UNKNOWN: size})
        return apply("scalar", sized) if shape(sized) == (ONE, ONE) else sized

    def fit(self, left: Term, right: Term) -> tuple[Term, Term]:
        """Give a bare I the size of what it is added to or compared with. A plain number gives none."""
        for first, second in ((left, right), (right, left)):
            if _UNKNOWN in first.names and not (shape(second) or _is_one_by_one(second)):
                return left, right
        return self.resized(left, dimensions(right)[0]), self.resized(right, dimensions(left)[0])

    def term(self, term: Term) -> Term:
        checked = self.build(term)
        if cause := excess(checked):
            raise self.fail(cause, term)
        return apply("scalar", checked) if shape(checked) == (ONE, ONE) else checked

    def build(self, term: Term) -> Term:
        match term:
            case Name(name):
                return self.name(name, term)
            case Binder():
                return self.binder(term)
            case Apply("oo"):
                cause = "oo can only be a whole side, a bound of a sum or the target of a limit"
                raise self.fail(cause, term)
            case Apply("eig"):
                raise self.fail("eig(…) can only be a whole side, compared with another eig(…)", term)
            case Apply("I", ()):
                return apply("I", Name(_UNKNOWN))
            case Apply("I" | "ones" | "zeros" as op, sizes):
                return apply(op, *map(self.size, sizes))
            case Apply("+" | "-" as op, (first, second)):
                left, right = self.fit(self.term(first), self.term(second))
                if shape(left) != shape(right):
                    verb = "add" if op == "+" else "subtract"
                    raise self.fail(f"cannot {verb} {describe(left)} and {describe(right)}", term)
                return apply(op, left, right)
            case Apply("*", (first, second)):
                return self.product(self.term(first), self.term(second), term)
            case Apply("/", (top, bottom)):
                return self.term(top) / self.number(bottom)
            case Apply("neg", (inner,)):
                return -self.term(inner)
            case Apply("^", (base, exponent)):
                return self.power(self.term(base), self.number(exponent), term)
            case Apply("T", (inner,)):
                return self.transpose(self.term(inner), term)
            case Apply("norm" | "frobenius" | "tril" | "diagonal" as op, (inner,)):
                return apply(op, self.matrix(inner, op))
            case Apply(op, (inner,)) if op in MATRIX_MEASURES:
                return apply(op, self.square(inner, op))
            case Apply("entry", (inner, *indices)):
                return self.entry(self.matrix(inner, "[…]"), [self.number(index) for index in indices], term)
            case Apply("block", rows):
                return self.block([[self.term(cell) for cell in children(row)] for row in rows], term)
            case Apply("min" | "max" as op, args):
                return reduce(lambda left, right: apply(op, left, right), map(self.number, args))
            case Apply(op, args):
                return apply(op, *map(self.number, args))
        return term

    def name(self, name: str, place: Term) -> Term:
        if name in self.bound or name in self.arguments:
            return self.arguments.get(name, Name(name))
        if name in self.matrices:
            matrix = self.matrices[name]
            if varying := sorted(matrix.names & {*self.bound}):
                raise self.fail(f"{varying[0]} is a size of {name}, so it cannot be an index here", place)
            return matrix
        if name not in self.definitions:
            return Name(name)
        if name in self.expanding:
            raise self.fail(f"{name} is defined in terms of itself", place)
        if (name, self.bound) not in self.expanded:
            outer, (term, self.text) = self.text, self.definitions[name]
            self.expanding.append(name)
            self.expanded[name, self.bound] = self.term(term)
            self.expanding.pop()
            self.text = outer
        return self.expanded[name, self.bound]

    def product(self, left: Term, right: Term, place: Term) -> Term:
        if shape(left) and shape(right):
            left, right = self.resized(left, dimensions(right)[0]), self.resized(right, dimensions(left)[1])
        if not (shape(left) and shape(right)) or dimensions(left)[1] == dimensions(right)[0]:
            return left * right
        raise self.fail(f"cannot multiply {describe(left)} by {describe(right)}", place)

    def power(self, base: Term, exponent: Term, place: Term) -> Term:
        if not is_square(base):
            cause = f"only a square matrix has powers and an inverse; this is {describe(base)}"
            raise self.fail(cause, place)
        if shape(base) and (rational_value(exponent) or 0).denominator != 1:
            cause = "a matrix has integer powers only, and halves such as A^(1/2) and A^(-3/2)"
            raise self.fail(cause, place)
        return base**exponent

    def transpose(self, inner: Term, place: Term) -> Term:
        if shape(inner):
            return inner.T
        if "T" in self.numbers or "T" in self.bound:
            if place.position is not None and self.text.startswith(_NEVER_POWERS, place.position):
                cause = f"{show(inner)} is a number and T is a name, so this transpose is unclear"
                raise self.fail(cause, place)
            return inner ** self.number(Name("T"))
        if _is_one_by_one(inner):
            return inner
        raise self.fail(
            f"{show(inner)} is a number, so ^T is ambiguous: for a transpose declare a matrix, "
            "as in 'x matrix(n, 1)'; for a power give 'T integer' or 'T real'",
            place,
        )

    def entry(self, matrix: Term, indices: list[Term], place: Term) -> Term:
        if len(indices) == 1:
            rows, columns = dimensions(matrix)
            if ONE not in (rows, columns):
                raise self.fail(f"a {describe(matrix)} matrix needs two indices", place)
            indices = [*indices, ONE] if columns == ONE else [ONE, *indices]
        return apply("entry", matrix, *indices)

    def block(self, cells: list[list[Term]], place: Term) -> Term:
        if len({len(row) for row in cells}) > 1:
            raise self.fail("the rows differ in length", place)
        places = [(i, j) for i, row in enumerate(cells) for j in range(len(row))]
        heights: dict[int, Term] = {}
        widths: dict[int, Term] = {}
        for i, j in places:
            if _UNKNOWN not in cells[i][j].names and cells[i][j] != ZERO:
                heights.setdefault(i, dimensions(cells[i][j])[0])
                widths.setdefault(j, dimensions(cells[i][j])[1])
        for i, j in places * 2:
            if _UNKNOWN in cells[i][j].names and (size := heights.get(i) or widths.get(j)):
                cells[i][j] = self.resized(cells[i][j], size)
                heights.setdefault(i, size)
                widths.setdefault(j, size)
        for i, j in places:
            wanted = heights.get(i, ONE), widths.get(j, ONE)
            if cells[i][j] == ZERO and wanted != (ONE, ONE):
                cells[i][j] = apply("zeros", *wanted)
            if dimensions(self.sized(cells[i][j], place)) != wanted:
                fitting = describe(apply("zeros", *wanted))
                cause = f"block ({i + 1}, {j + 1}) is {describe(cells[i][j])}, where {fitting} would fit"
                raise self.fail(cause, place)
        return block(cells)

    def counts(self, index: str, body: Term) -> bool:
        """Whether a limit in `index` runs over the integers. A declaration overrules how it is used."""
        return index in self.integers or (index not in self.reals and index in integer_uses(body))

    def binder(self, term: Binder) -> Term:
        if term.op == "matrix":
            args = tuple(map(self.size, term.args))
        else:
            *firsts, last = term.args
            ends = INFINITIES if term.op == "limit" else (INFINITY,) * (term.op not in EXTREMES)
            args = (*map(self.number, firsts), last if last in ends else self.number(last))
        with self.binding(*term.bound):
            body = self.sized(self.term(term.body), term) if term.op == "sum" else self.number(term.body)
        if any(size.names & {*term.bound} for size in dimensions(body)):
            raise self.fail("the terms of this sum differ in size", term)
        index = term.bound[0]
        if term.op == "limit" and self.counts(index, body):
            if args[0] not in INFINITIES:
                raise self.fail(f"{index} is an integer, so its limit can only be taken at oo", term)
            return Binder("sequence_limit", term.bound, body, args)
        return Binder(term.op, term.bound, body, args)
