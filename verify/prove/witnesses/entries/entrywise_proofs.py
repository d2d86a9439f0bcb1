"""Facts about matrices entry by entry, and about numbers once their entries and sums are worked out."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from verify.kernel.entry_steps import places_in
from verify.kernel.logic_steps import ABSURD
from verify.kernel.premises import Line
from verify.kernel.settled_terms import DEFINED, OVER_OUTCOMES, compares_numbers
from verify.kernel.sum_steps import is_finite_sum
from verify.language.definedness import is_infinite
from verify.language.fact_terms import names_in, sides, sides_of
from verify.language.input_limits import rational_value
from verify.language.shapes import dimensions, shape, zero_like
from verify.language.substitution import replace
from verify.language.term_parts import is_a, op_of
from verify.language.tree import (
    ONE,
    Apply,
    Binder,
    Fact,
    MatrixName,
    Name,
    Property,
    Relation,
    Term,
    subterms,
)
from verify.language.unknowns import is_about_unknown
from verify.prove.effort import Tier
from verify.prove.ratios import Ratio
from verify.prove.witnesses.convergence.instantiating import described_entries, universals
from verify.prove.witnesses.entries.closing_sums import closing_step, restating_step
from verify.prove.witnesses.entries.index_regions import Region, narrowed, pinned
from verify.prove.witnesses.entries.small_matrices import is_staged
from verify.prove.witnesses.entries.wave_sums import by_identity
from verify.prove.witnesses.entries.working_out import Worker, is_squared_length
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap

_PATTERNS = (
    "has positive entries",
    "has nonnegative entries",
    "lower triangular",
    "upper triangular",
    "diagonal",
)
_BY_CASES = ("min", "max", "abs", "delta")


def entrywise(fact: Fact, ground: Ground) -> Line | None:
    """For matrices that are given by formulas, or cut out of others."""
    if isinstance(fact, Property):
        is_own = fact.name in (*_PATTERNS, "symmetric") and _has_formula(fact.term, ground)
        return by_each_entry(fact, ground) if is_own else None
    if fact.op != "==" or not shape(fact.left):
        return None
    if _has_formula(fact.left - fact.right, ground):
        return by_each_entry(fact, ground)
    if not any(map(_is_formula, subterms(*sides(fact)))):
        return None
    rest, equation = ground.simplified(fact.left - fact.right)  # which may cancel what has no formula
    if not _has_formula(rest, ground):
        return None
    zero = Relation("==", rest, zero_like(rest))
    difference = Relation("==", fact.left - fact.right, zero.right)
    line = ground.equals(difference, equation, by_each_entry(zero, ground))
    return ground.by_form(fact, gap(line))


def by_each_entry(fact: Fact, ground: Ground) -> Line:
    row = ground.fresh("i", *sides(fact))
    column = ground.fresh("j", *sides(fact), row)
    return ground.step("entrywise", fact, by=in_regions, names=[row.name, column.name])


def _is_formula(part: Term) -> bool:
    if isinstance(part, Binder):
        return bool(shape(part)) and not is_infinite(part) and not _is_opaque(part)
    return is_a(part, "tril", "diagonal", "ones", "block", "hadamard", "unit")


def _is_opaque(part: Term) -> bool:
    return isinstance(part, MatrixName) or is_about_unknown(part) or op_of(part) in OVER_OUTCOMES


def _has_formula(matrix: Term, ground: Ground) -> bool:
    """Whether its entries tell more than algebra does. Those of an inverse tell nothing."""
    parts = [part for part in subterms(matrix, under_binders=False) if shape(part)]
    if any(is_a(part, "^") and rational_value(part.args[1]) not in (1, 2, 3, 4) for part in parts):
        return False
    unknown = [part for part in parts if _is_opaque(part)]
    if (
        not unknown
        or any(isinstance(part, Binder) for part in {*parts} - {*unknown})
        or any(op_of(part) in ("hadamard", "unit") for part in parts)
        or all(map(places_in, unknown))
        or not described_entries(ground).isdisjoint(unknown)
    ):
        return True
    is_masked = any(is_a(part, "tril", "diagonal") for part in parts)
    is_patterned = any(ground.lookup(Property(part, name)) for part in unknown for name in _PATTERNS)
    products = sum(is_a(part, "*") and all(map(shape, part.args)) for part in parts)
    return (is_masked or is_patterned) and products <= 2


def before_algebra(fact: Fact, ground: Ground) -> Line | None:
    """A sum or a table of entries of which nothing is known is worked out at once."""
    if not compares_numbers(fact):
        return None
    parts = list(subterms(*sides(fact), under_binders=False))
    if not names_in(fact) and any(map(shape, parts)):
        return by_working_out(fact, ground)
    binders = {part for part in parts if isinstance(part, Binder)}
    if not binders or not any(_can_be_worked_out(part, ground) for part in parts):
        return None
    if not ground.speller.number(fact.left - fact.right):
        return None
    known = (line.fact for line in ground.known if getattr(line.fact, "name", "") != DEFINED)
    if binders.isdisjoint(subterms(*sides_of(known))):
        return by_working_out(fact, ground)
    return None


def by_working_out(fact: Fact, ground: Ground) -> Line | None:
    if not (compares_numbers(fact) or (isinstance(fact, Property) and fact.name == "integer")):
        return None
    parts = list(subterms(*sides(fact), under_binders=False))
    if not any(_can_be_worked_out(part, ground) for part in parts) or any(map(is_infinite, parts)):
        return None
    if (attempt := (fact, ground.quest.tier, ground, len(ground.known))) in ground.quest.dead_ends:
        return None
    ground.quest.dead_ends.add(attempt)
    if isinstance(fact, Relation) and fact.op == "==" and (line := _as_one_sum(fact, ground)):
        return line
    return _worked_out(fact, Worker(ground, closing_step), is_new=False)


def _can_be_worked_out(part: Term, ground: Ground) -> bool:
    match part:
        case Binder("sum" | "prod") | Apply("entry"):
            return True
        case Apply("scalar" | "trace" | "frobenius", (matrix,)):
            return _has_formula(matrix, ground) or is_staged(matrix)
        case Apply("norm", (vector,)):
            return dimensions(vector)[1] == ONE and _has_formula(vector, ground)
        case Apply("det", (matrix,)):
            return bool(places_in(matrix))
        case Apply(op, args) if op in _BY_CASES:
            return Region(ground).is_linear(*args)
    return False


def _as_one_sum(fact: Relation, ground: Ground) -> Line | None:
    """Two sums that have the same terms need no closed form."""
    if not any(map(is_finite_sum, sides(fact))) or not all(_is_summed(side) for side in sides(fact)):
        return None
    worker = Worker(ground, restating_step)
    (left, first), (right, second) = map(worker.worked, sides(fact))
    line = ground.same(left, right)
    return line and ground.equals(fact, line, *first, *second)


def _is_summed(side: Term) -> bool:
    return is_a(side, "scalar", "trace", "entry") or is_finite_sum(side) or is_squared_length(side)


def in_regions(fact: Fact, ground: Ground) -> Line | None:
    """A goal under new conditions on integers, which may contradict each other."""
    region = narrowed(ground)
    if region.is_empty():
        contradiction = ground.need(ABSURD, Tier.QUICK)
        return contradiction if fact == ABSURD else ground.step("absurd", fact, contradiction)
    return _worked_out(fact, Worker(ground, closing_step, region), is_new=True)


def _worked_out(fact: Fact, worker: Worker, *, is_new: bool) -> Line | None:
    ground = worker.ground
    goal, lines = worker.worked_fact(fact)
    if split := _best_split(_surviving(goal, worker)):
        line: Line | None = ground.cases(split, goal, in_regions)
    elif is_new or goal != fact:
        line = _in_one_piece(goal, ground)
    else:
        return None
    return line and ground.equals(fact, line, *lines)


def _in_one_piece(goal: Fact, ground: Ground) -> Line | None:
    if not (isinstance(goal, Relation) and goal.op == "=="):
        return pinned(ground).prove(goal)
    if not ground.speller.matrix(goal.left - goal.right).words:
        return ground.step("evident", goal) if goal.left == goal.right else ground.by_form(goal)
    ground = pinned(ground)
    return ground.prove(goal) if universals(ground) else by_identity(goal, ground)


def _surviving(goal: Fact, worker: Worker) -> list[tuple[Term, Relation]]:
    """What waits for a split, but for what cancels whatever its value is."""
    ground, waiting = worker.ground, dict(worker.splits(*sides(goal)))
    if not (waiting and compares_numbers(goal)):
        return list(waiting.items())
    difference = goal.left - goal.right
    alike: dict[Ratio, Name] = {}
    for part in waiting:
        alike.setdefault(ground.speller.number(part), ground.fresh("value", difference, *alike.values()))
    names: dict[Term, Term] = {part: alike[ground.speller.number(part)] for part in waiting}
    atoms = map(ground.atom, ground.number(replace(difference, names))[0].generators)
    left = frozenset().union(*(atom.names for atom in atoms))
    return list(worker.splits(*(part for part in waiting if names[part].names <= left)))


def _best_split(waiting: Iterable[tuple[Term, Relation]]) -> Relation | None:
    """One that a sum waits for; or the simplest among those that compare the same names most often."""
    found = list(waiting)
    counts = Counter(names_in(split) for _, split in found)

    def rank(pair: tuple[Term, Relation]) -> tuple[object, ...]:
        part, split = pair
        size = split.left.weight + split.right.weight
        return not isinstance(part, Binder), -counts[names_in(split)], size, split.op == "=="

    return min(found, key=rank)[1] if found else None
