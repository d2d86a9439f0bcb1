"""The asserts of each kind of step. By default: whatever the kernel multiplied out for it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress

from verify.kernel.entry_steps import Entries
from verify.kernel.evident import Evident
from verify.kernel.kinds import KINDS
from verify.kernel.premises import Line, Setting, Step
from verify.kernel.refusals import Meter, Rejected
from verify.kernel.step_text import StepText
from verify.kernel.sum_steps import sifted
from verify.language.fact_terms import sides
from verify.language.shapes import dimensions, shape, tidy
from verify.language.substitution import replace
from verify.language.tree import (
    FLIPPED,
    ONE,
    ZERO,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Relation,
    Term,
    apply,
    map_children,
    subterms,
)
from verify.report.standalone import calculus_asserts
from verify.report.standalone.python_text import WIDTH, assigned
from verify.report.standalone.tidying import tidied, without_sign
from verify.report.standalone.workbench import Workbench, call, witness_names, witness_term

Numbers = Mapping[Line, int]  # of the steps that are shown
_SHORT = 5  # nodes: a known difference of that size needs no name


def write_asserts(line: Line, bench: Workbench, numbers: Numbers) -> None:
    if line.kind in ("identity", "sign"):
        _algebra(line, bench, numbers)
    elif line.kind not in ("theorem", "lemma"):
        calculus_asserts.expansions(line, bench)
        _BY_KIND.get(line.kind, _as_in_the_kernel)(line, bench)


def _algebra(line: Line, bench: Workbench, numbers: Numbers) -> None:
    left, right = sides(line.fact)
    if "form" not in line.witness:
        return bench.same(left, right)
    form = _with_known_differences(witness_term(line, "form"), line, bench, numbers)
    if getattr(line.fact, "op", "") in ("<", "<=") and without_sign(tidied(form)) is not None:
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
    if isinstance(left, Apply) and left.op == "entry" and _is_of_ones(left.args[0], right):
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
    ops = {getattr(part, "op", "") for part in subterms(matrix) if shape(part)}
    is_plain = not any(isinstance(part, Binder) or shape(part) for part in subterms(entry))
    return is_plain and bool(ops) and ops <= {"I", "ones", "zeros", "+", "-", "*", "/", "neg", "T"}


def _with_named_formulas(term: Term, bench: Workbench) -> Term:
    """Under a binder, the kernel leaves the entries of a matrix as they are."""
    if isinstance(term, Binder) and term.op == "matrix":
        if term not in bench.named.symbols:
            return term
        return bench.prepared(term)
    return (
        map_children(term, lambda child: _with_named_formulas(child, bench))
        if _holds_matrices(term)
        else term
    )


def _holds_matrices(term: Term) -> bool:
    return bool(shape(term)) or (isinstance(term, Apply) and term.op in ("row", "entry", "scalar", "trace"))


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
    functions, known = dict[Term, Name](), Evident(used.fact for used in line.uses)

    def with_functions(part: Term) -> Term:
        match part:
            case Apply("+" | "-" | "neg"):
                return map_children(part, with_functions)
            case Apply("*", (Apply("delta") as delta, rest)) if whole.bound[0] in rest.names and not shape(
                rest
            ):
                if rest not in functions:
                    functions[rest] = bench.function("f", whole.bound, rest)
                return delta * call(functions[rest], Name(whole.bound[0]))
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
                bench.same(zero, apply("zeros", *dimensions(zero)) if shape(zero) else ZERO)


def _derivative(line: Line, bench: Workbench) -> None:
    calculus_asserts.differentiated(line, bench)
    if not bench.pending:
        _as_in_the_kernel(line, bench)


def _antiderivative(line: Line, bench: Workbench) -> None:
    calculus_asserts.antiderivative(line, bench)
    _as_in_the_kernel(line, bench)


_BY_KIND: dict[str, Callable[[Line, Workbench], None]] = {
    "entry": _entry,
    "entrywise": _entrywise,
    "sifting": _sifting,
    "telescoping": _telescoping,
    "derivative": _derivative,
    "antiderivative": _antiderivative,
    "mean value": calculus_asserts.slope,
    "concavity": calculus_asserts.curvature,
    "enclosure": calculus_asserts.enclosure,
}
