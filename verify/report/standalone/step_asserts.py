"""The asserts of each kind of step. By default: whatever the kernel multiplied out for it.

Derivatives and Taylor polynomials are checked against SymPy's own, and enclosures in mpmath.iv.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress

from verify.kernel.calculus_steps import DIGITS
from verify.kernel.derivatives import derivative
from verify.kernel.entry_steps import Entries
from verify.kernel.evident import Evident
from verify.kernel.kinds import KINDS
from verify.kernel.limit_steps import TAYLOR
from verify.kernel.normal_form import whole_exponent
from verify.kernel.premises import Line, Setting, Step
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.step_text import StepText
from verify.kernel.sum_steps import sifted
from verify.language.fact_terms import sides
from verify.language.printer import show
from verify.language.shapes import dimensions, shape, tidy, zero_like
from verify.language.substitution import replace
from verify.language.term_parts import is_a, is_binder, op_of
from verify.language.tree import (
    FLIPPED,
    ONE,
    PI,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Relation,
    Term,
    apply,
    children,
    map_children,
    number,
    subterms,
)
from verify.report.standalone.python_terms import MpmathSpelling
from verify.report.standalone.python_text import WIDTH, assigned, called
from verify.report.standalone.tidying import tidied, without_sign
from verify.report.standalone.workbench import Workbench, call, witness_names, witness_term

Numbers = Mapping[Line, int]  # of the steps that are shown
_SHORT = 5  # nodes: a known difference of that size needs no name
_ARITHMETIC = ("+", "-", "*", "/", "^", "neg")
_SMOOTH = ("sqrt", "exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh")
_NOT_OF_INTERVALS = ("min", "max", "floor", "ceil", "delta", "binomial")  # mpmath.iv does not enclose these


def write_asserts(line: Line, bench: Workbench, numbers: Numbers) -> None:
    if line.kind in ("identity", "sign"):
        _algebra(line, bench, numbers)
    elif line.kind not in ("theorem", "lemma"):
        _expansions(line, bench)
        _BY_KIND.get(line.kind, _as_in_the_kernel)(line, bench)


def _algebra(line: Line, bench: Workbench, numbers: Numbers) -> None:
    left, right = sides(line.fact)
    if "form" not in line.witness:
        return bench.same(left, right)
    form = _with_known_differences(witness_term(line, "form"), line, bench, numbers)
    if op_of(line.fact) in ("<", "<=") and without_sign(tidied(form)) is not None:
        left, right, form = right, left, -form
    bench.same(witness_term(line, "multiplier", ONE) * (left - right), form)


def _with_known_differences(form: Term, line: Line, bench: Workbench, numbers: Numbers) -> Term:
    """Each `left - right` of an earlier step is named after that step, so that the cofactors stand out."""
    parts, known = {*subterms(form)}, dict[Term, Term]()
    for used in line.uses:
        if used not in numbers or not (isinstance(fact := used.fact, Relation) and fact.op in FLIPPED):
            continue
        for op, gap in ((fact.op, fact.left - fact.right), (FLIPPED[fact.op], fact.right - fact.left)):
            if gap in parts and gap not in known and bench.named.shortened(gap).weight > _SHORT:
                known[gap] = _named_difference(gap, op, numbers[used], bench)
    return replace(form, known)


def _named_difference(gap: Term, op: str, number: int, bench: Workbench) -> Term:
    if gap not in bench.differences:
        name = bench.identifiers.new(f"{'zero' if op == '==' else 'gap'}_{number}")
        definition = assigned(name, bench.spell.exact(bench.prepared(gap)))
        note = f"# {op} 0, by step {number}"
        is_short = len(definition) + len(note) + 2 <= WIDTH
        bench.pending.append(f"{definition}  {note}" if is_short else f"{note}:\n{definition}")
        bench.defined.add(name)
        bench.differences[gap] = MatrixName(name, *dimensions(gap)) if shape(gap) else Name(name)
    return bench.differences[gap]


def _entry(line: Line, bench: Workbench) -> None:
    left, right = sides(line.fact)
    if is_a(left, "entry") and _is_of_ones(left.args[0], right):
        return bench.same(apply("written_entry", *left.args), right)
    whole = _with_named_formulas(left, bench)
    assert isinstance(whole, Apply)
    bench.same(_by_entry_functions(Entries(Meter()).unfolded(whole), bench), right)


def _entrywise(line: Line, bench: Workbench) -> None:
    matrices = sides(line.fact)
    sizes = dimensions(matrices[0])
    i, j = (ONE if size == ONE else name for name, size in zip(witness_names(line), sizes, strict=True))
    for matrix, entry in zip(matrices, sides(line.discharges[0].fact), strict=False):
        formula = Entries(Meter()).at(_with_named_formulas(matrix, bench), i, j)
        formula = apply("written_entry", matrix, i, j) if _is_of_ones(matrix, entry) else formula
        bench.same(_by_entry_functions(formula, bench), entry)


def _is_of_ones(matrix: Term, entry: Term) -> bool:
    """Whether it is made of I and ones alone, so that the script can work out its entries itself."""
    ops = {op_of(part) for part in subterms(matrix) if shape(part)}
    is_plain = not any(isinstance(part, Binder) or shape(part) for part in subterms(entry))
    return is_plain and bool(ops) and ops <= {"I", "ones", "zeros", "+", "-", "*", "/", "neg", "T"}


def _with_named_formulas(term: Term, bench: Workbench) -> Term:
    """Under a binder, the kernel leaves the entries of a matrix as they are."""
    if is_binder(term, "matrix"):
        return bench.prepared(term) if term in bench.named.symbols else term
    if shape(term) or is_a(term, "row", "entry", "scalar", "trace"):
        return map_children(term, lambda child: _with_named_formulas(child, bench))
    return term


def _by_entry_functions(term: Term, bench: Workbench) -> Term:
    match term:
        case Apply("entry", (MatrixName(name), *indices)) if name in bench.entry_functions:
            return call(Name(bench.entry_functions[name]), *indices)
    return map_children(term, lambda child: _by_entry_functions(child, bench))


def _telescoping(line: Line, bench: Workbench) -> None:
    whole, value = sides(line.fact)
    assert isinstance(whole, Binder)
    (low, high), [index] = whole.args, witness_names(line)
    partial = bench.function("F", [index.name], witness_term(line, "F"))
    bench.same(call(partial, index) - call(partial, index - 1), sides(line.discharges[0].fact)[1])
    bench.same(call(partial, high) - call(partial, tidy(low - 1)), value)


def _sifting(line: Line, bench: Workbench) -> None:
    """What stands beside each delta becomes a function, which is then evaluated at the delta's place."""
    whole, value = sides(line.fact)
    assert isinstance(whole, Binder)
    [index] = whole.bound
    functions, known = dict[Term, Name](), Evident(used.fact for used in line.uses)

    def with_functions(part: Term) -> Term:
        match part:
            case Apply("+" | "-" | "neg"):
                return map_children(part, with_functions)
            case Apply("*", (Apply("delta") as delta, rest)) if index in rest.names and not shape(rest):
                if rest not in functions:
                    functions[rest] = bench.function("f", whole.bound, rest)
                return delta * call(functions[rest], Name(index))
        return part

    def is_within(point: Term, op: str, end: Term, _: Term) -> bool:
        return known.holds(Relation(op, point, end))

    bench.same(sifted(whole, with_functions(whole.body), is_within), value)


class _Watched(Step):
    """A step that is replayed once more, from the witness as it was read, to see what is multiplied out."""

    def __init__(self, line: Line, bench: Workbench) -> None:
        meter = Meter()
        setting = Setting(StepText(bench.problem.variables, meter), meter, {}, {})
        super().__init__(line.fact, line.witness, line.uses, line.discharges, setting)
        self.zeros: list[Term] = []

    def read_term(self, raw: object) -> Term:
        return raw if isinstance(raw, Term) else super().read_term(raw)

    def read_fact(self, raw: object) -> Fact:
        return raw if isinstance(raw, Fact) else super().read_fact(raw)

    def expands_to_zero(self, term: Term) -> bool:
        if is_zero := super().expands_to_zero(term):
            self.zeros.append(term)
        return is_zero


def _as_in_the_kernel(line: Line, bench: Workbench) -> None:
    step = _Watched(line, bench)
    with suppress(Rejected):  # a rule may read more of the witness than a line keeps
        KINDS[line.kind](step)
    for zero in dict.fromkeys(step.zeros):
        match zero:
            case Apply("-", (left, right)):
                bench.same(left, right)
            case _:
                bench.same(zero, zero_like(zero))


def _by_derivative(line: Line, bench: Workbench) -> None:
    """The last part of the step gives the sign of the derivative: for concavity, of the second."""
    order = 2 if line.kind == "concavity" else 1
    [variable], stated = witness_names(line), sides(line.discharges[-1].fact)[0]
    _agree(witness_term(line, "function"), stated, bench, by=[variable] * order)


def _agree(left: Term, right: Term, bench: Workbench, *, by: Sequence[Name] = ()) -> None:
    """SymPy's own functions, and its own derivative of the left side `by` these names."""
    found = apply("sp.diff", _in_sympys_functions(left), *by) if by else _in_sympys_functions(left)
    difference = bench.code(found - _in_sympys_functions(right))
    bench.pending.append(f"{called('assert sp.simplify', [difference])} == 0")


def _is_formula(*terms: Term) -> bool:
    """Whether SymPy sees all of each, and so can differentiate it."""
    ops = (*_ARITHMETIC, *_SMOOTH, "pi", "diff")
    return all(getattr(part, "op", "pi") in ops and not shape(part) for part in subterms(*terms))


def _derivative(line: Line, bench: Workbench) -> None:
    if isinstance(fact := line.fact, Relation) and _is_formula(*sides(fact)):
        _agree(fact.left, fact.right, bench)
    else:
        _as_in_the_kernel(line, bench)


def _antiderivative(line: Line, bench: Workbench) -> None:
    """Another step compares this slope with the integrand."""
    [variable], function = witness_names(line), witness_term(line, "function")
    if _is_formula(function) and (stated := derivative(function, variable.name)):
        _agree(function, stated, bench, by=[variable])
    _as_in_the_kernel(line, bench)


def _in_sympys_functions(term: Term) -> Term:
    match term:
        case Apply(op, (inner,)) if op in _SMOOTH:
            return apply(f"sp.{op}", _in_sympys_functions(inner))
        case Apply("^", (base, exponent)) if whole_exponent(exponent) is None and not shape(base):
            return apply("sp.Pow", _in_sympys_functions(base), _in_sympys_functions(exponent))
        case Apply(op) if op in _ARITHMETIC:
            return map_children(term, _in_sympys_functions)
        case Binder("diff", (name,), body, (order, point)):
            found = apply("sp.diff", _in_sympys_functions(body), Name(name), order)
            is_at_itself = point == Name(name)
            return found if is_at_itself else apply("sp.Subs", found, Name(name), _in_sympys_functions(point))
    return term


def _expansions(line: Line, bench: Workbench) -> None:
    """The polynomials of those among the facts `near` that are Taylor's formula."""
    near = line.witness.get("near", [])
    assert isinstance(near, list)
    for fact in near:
        match fact:
            case Relation("==", Apply(op, (inner,)), Apply("+", (polynomial, Apply("*", (rest, _))))):
                order = children(rest)[1]
                bench.same(apply("taylor", apply(f"sp.{op}"), TAYLOR[op][0], order, inner), polynomial)


def _enclosure(line: Line, bench: Workbench) -> None:
    fact = line.fact
    assert isinstance(fact, Relation)
    gap = tidied(fact.right - fact.left if "<" in fact.op else fact.left - fact.right)
    if fact.op == "==" or any(op_of(part) in _NOT_OF_INTERVALS for part in subterms(gap)):
        return
    spell, names = MpmathSpelling(bench.identifiers, ()), tuple(sorted(gap.names))
    function = spell.function(names, _for_intervals(gap**2 if fact.op == "!=" else gap))
    lows, highs = (line.witness.get(key, {}) for key in ("lows", "highs"))
    assert isinstance(lows, dict) and isinstance(highs, dict)
    box = [f"mp.mpf([{spell(lows[name])}, {spell(highs[name])}])" for name in names]
    arguments = [function.replace("lambda :", "lambda:"), *box, *["or_zero=True"] * (fact.op in ("<=", ">="))]
    bench.spell.calls.add("is_positive")
    digits = show(witness_term(line, "digits", number(DIGITS)))
    bench.pending.append(assigned("iv.dps", str(int(digits) + 10)))
    bench.pending.append(re.sub(r"\bmp\.", "iv.", called("assert is_positive", arguments)))


def _for_intervals(term: Term) -> Term:
    """In the few functions that mpmath.iv has."""
    match term := map_children(term, _for_intervals):
        case Apply("sinh", (x,)):
            return (apply("exp", x) - apply("exp", -x)) / 2
        case Apply("cosh", (x,)):
            return (apply("exp", x) + apply("exp", -x)) / 2
        case Apply("tanh", (x,)):
            return 1 - 2 / (apply("exp", 2 * x) + 1)
        case Apply("atan", (x,)):
            return apply("atan2", x, 1)
        case Apply("asin", (x,)):
            return 2 * apply("atan2", x, 1 + apply("sqrt", 1 - x**2))
        case Apply("acos", (x,)):
            return PI / 2 - _for_intervals(apply("asin", x))
    return term


_BY_KIND: dict[str, Callable[[Line, Workbench], None]] = {
    "entry": _entry,
    "entrywise": _entrywise,
    "sifting": _sifting,
    "telescoping": _telescoping,
    "derivative": _derivative,
    "antiderivative": _antiderivative,
    "mean value": _by_derivative,
    "concavity": _by_derivative,
    "enclosure": _enclosure,
}
