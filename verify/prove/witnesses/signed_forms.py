"""Forms: sums and products whose sign the kernel can read off. They are written out only once they are needed."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce

from verify.kernel.evident import ANY, SIGNS, Signs, opposite, product_signs, sum_signs
from verify.kernel.premises import Line
from verify.language.fact_terms import sides
from verify.language.tree import ONE, ZERO, Relation, Term, apply, number, unsigned
from verify.prove.ratios import Ratio


@dataclass(eq=False, slots=True)  # never changed; a frozen one takes three times as long to make
class Form:
    """`op` is an operator over `parts`; or else it has a `leaf`, which may rest on a `line`.

    A leaf is a term, a ratio (whose sign is not claimed), or a function that gives a form when asked.
    """

    signs: Signs
    op: str = ""
    parts: tuple[Form, ...] = ()
    leaf: Term | Ratio | Callable[[], Form] | None = None
    line: Line | None = None

    def __add__(self, other: Form) -> Form:
        if self is NOTHING or other is NOTHING:
            return other if self is NOTHING else self
        return Form(sum_signs(self.signs, other.signs), "+", (self, other))

    def __neg__(self) -> Form:
        if self.op == "neg":
            return self.parts[0]
        return self if self is NOTHING else Form(opposite(self.signs), "neg", (self,))

    def __sub__(self, other: Form) -> Form:
        return self + -other

    def __mul__(self, other: Form) -> Form:
        if self is NOTHING or other is UNIT:
            return self
        if other is NOTHING or self is UNIT:
            return other
        if "neg" in (self.op, other.op):
            return -(-self * other) if self.op == "neg" else -(self * -other)
        return Form(product_signs(self.signs, other.signs), "*", (self, other))

    def __truediv__(self, other: Form) -> Form:
        """`other` must have a sign that is not 0."""
        if self is NOTHING or other is UNIT:
            return self
        if "neg" in (self.op, other.op):
            return -(-self / other) if self.op == "neg" else -(self / -other)
        return Form(product_signs(self.signs, other.signs), "/", (self, other))

    def __pow__(self, count: int) -> Form:
        if self is UNIT:
            return self
        if count < 2:
            return UNIT / self**-count if count < 0 else self if count else UNIT
        if self.op == "neg":
            return -(self.parts[0] ** count) if count % 2 else self.parts[0] ** count
        signs = self.signs if count % 2 else frozenset(map(abs, self.signs))
        return Form(signs, "^", (self, constant(count)))

    def inside(self, op: str, *others: Term) -> Form:
        """A linear function, such as T or trace, of a form that is 0."""
        return Form(self.signs, op, (self, *map(plain, others)))

    @property
    def is_strict(self) -> bool:
        return self.signs in (SIGNS[">"], SIGNS["<"])

    @property
    def has_sign(self) -> bool:
        return 1 not in self.signs or -1 not in self.signs


NOTHING, UNIT = Form(SIGNS["=="], leaf=ZERO), Form(SIGNS[">"], leaf=ONE)


@lru_cache(maxsize=1024)
def constant(value: Fraction | int) -> Form:
    if value in (0, 1):
        return UNIT if value else NOTHING
    return Form(SIGNS[">"], leaf=number(value)) if value > 0 else -constant(-value)


def plain(value: Term | Ratio) -> Form:
    """With no sign claimed for it, unless it is a rational number."""
    if isinstance(value, Ratio) and value.constant is not None:
        return constant(value.constant)
    return Form(ANY, leaf=value)


def gap(line: Line) -> Form:
    """Left side less right side, of a relation that has been proved."""
    fact = line.fact
    assert isinstance(fact, Relation)
    if fact.op in ("<", "<="):
        return -Form(opposite(SIGNS[fact.op]), leaf=_less(fact.right, fact.left), line=line)
    return Form(SIGNS[fact.op], leaf=_less(fact.left, fact.right), line=line)


def _less(left: Term, right: Term) -> Term:
    return left if right == ZERO else left - right


def added(forms: Iterable[Form]) -> Form:
    """A long sum is halved, so that its tree stays shallow."""
    parts = [form for form in forms if form is not NOTHING]
    if len(parts) > 64:
        return added(parts[: len(parts) // 2]) + added(parts[len(parts) // 2 :])
    return reduce(Form.__add__, parts, NOTHING)


def written(form: Form, term_of: Callable[[Ratio], Term]) -> tuple[Term, list[Line]]:
    """As a term, with the lines that its sign rests on."""
    lines: dict[Line, None] = {}
    done: dict[Form, Term] = {}
    cited: set[Term] = set()

    def write(part: Form) -> Term:
        if part not in done:
            if part.line:
                lines[part.line] = None
                cited.update(sides(part.line.fact))
            if part.leaf is None:
                done[part] = _tidily(part.op, [*map(write, part.parts)], cited)
            elif isinstance(part.leaf, Term):
                done[part] = part.leaf
            else:
                done[part] = term_of(part.leaf) if isinstance(part.leaf, Ratio) else write(part.leaf())
        return done[part]

    return write(form), list(lines)


def _tidily(op: str, terms: list[Term], cited: Container[Term]) -> Term:
    """Minus signs move outwards and cancel, but never out of a cited term, which must keep its spelling."""
    bare = [term if term in cited else unsigned(term) for term in terms]
    negated = [before is not after for before, after in zip(terms, bare, strict=True)]
    if op == "both":  # two spellings of one term, each with its own line
        return terms[0]
    if op == "+" and negated[1]:
        return terms[0] - bare[1]
    if op == "neg" and negated[0]:
        return bare[0]
    if op in ("*", "/"):
        return -apply(op, *bare) if sum(negated) % 2 else apply(op, *bare)
    return apply(op, *terms)
