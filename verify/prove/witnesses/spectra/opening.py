"""Norms and eigenvalues of matrices are unknown numbers at first: to rewrite a large matrix inside one is dear.

Only a goal that needs it goes to a place where they are opened, and their laws apply.
"""

from __future__ import annotations

from itertools import combinations

from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers, settle
from verify.language.fact_terms import names_in
from verify.language.shapes import shape
from verify.language.term_parts import op_of
from verify.language.tree import MATRIX_MEASURES, ONE, Apply, Fact, Relation, Term, apply
from verify.prove.effort import Tier
from verify.prove.witnesses.elementary import is_sealed
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import gap
from verify.prove.witnesses.spectra.citing import AT_EIGENVALUE, known_relations, once, parts_in

_MAX_ATOMS = 8
_FEW_WORDS = 4


def opened(ground: Ground) -> Ground:
    if ground.opens_norms:
        return ground
    if not (ground.opened and {*ground.known} <= {*ground.opened.known}):
        ground.opened = Ground(ground.quest, ground)
        ground.opened.opens_norms = True
    return ground.opened


def _sealed(facts: list[Fact], ground: Ground) -> list[Apply]:
    return [part for part in parts_in(facts, *MATRIX_MEASURES) if is_sealed(part, ground)]


def _in_sight(fact: Fact, ground: Ground) -> tuple[list[Apply], list[Apply]]:
    """The sealed atoms of the goal, and those of what is known."""
    if ground.opens_norms or not compares_numbers(fact) or AT_EIGENVALUE in ground.quest.under_way:
        return [], []
    own = _sealed([fact], ground)
    if not own and ground.quest.depth > 1:
        return [], []
    return own, _sealed([said for said in known_relations(ground) if names_in(said) & names_in(fact)], ground)


def by_opening_early(fact: Fact, ground: Ground) -> Line | None:
    """Where the goal is an equation, or holds an atom of which nothing is known."""
    own, stated = _in_sight(fact, ground)
    if own and (op_of(fact) == "==" or not {*own} <= {*stated}):
        return by_opening(fact, ground)
    return None


def by_opening(fact: Fact, ground: Ground) -> Line | None:
    own, stated = _in_sight(fact, ground)
    if not (own or stated):
        return None
    with once(by_opening, ground):
        atoms = list({ground.speller.number(atom): atom for atom in (*stated, *own)}.values())[-_MAX_ATOMS:]
        if links := [line for pair in combinations(atoms, 2) if (line := _link(*pair, ground))]:
            ground.learn(*links)
            if line := ground.having().prove(fact, Tier.QUICK):
                return line
    return opened(ground).prove(fact, Tier.STANDARD)


def _link(first: Apply, second: Apply, ground: Ground) -> Line | None:
    """That two atoms are equal, where this is seen without multiplying much out."""
    [a], [b] = first.args, second.args
    if first.op != second.op or not ground.number(first - second)[0]:
        return None
    if (equations := _differences(a, b, ground)) is not None:
        return ground.equals(Relation("==", first, second), *equations)
    if first.op == "norm" and (equations := _differences(a.T, b, ground)) is not None:
        turned = [ground.theorem("norm-multiple", link, c=ONE, A=a) for link in (0, 1)]
        equal = ground.by_form(Relation("==", first, apply("norm", a.T)), gap(turned[0]) + gap(turned[1]))
        return ground.equals(Relation("==", first, second), equal, *equations)
    return None


def _differences(left: Term, right: Term, ground: Ground) -> list[Line] | None:
    """Equations between short parts of two terms, which turn one into the other."""
    if left == right:
        return []
    if shape(left) != shape(right):
        return None
    if known := ground.lookup(Relation("==", left, right)) or ground.lookup(Relation("==", right, left)):
        return [known]
    if isinstance(left, Apply) and isinstance(right, Apply) and left.op == right.op and left.op != "block":
        found: list[Line] = []
        for pair in zip(left.args, right.args, strict=True):
            if (lines := _differences(*pair, ground)) is None:
                break
            found += lines
        else:
            return found
    words = [ground.speller.matrix(settle(side)).words for side in (left, right)]
    is_short = all(len(side) <= _FEW_WORDS for side in words)
    line = ground.same(left, right) if is_short else None
    return [line] if line else None


def by_equal_matrices(fact: Fact, ground: Ground) -> Line | None:
    match fact:
        case Relation("==", Apply(op, (left,)), Apply(other, (right,))) if op == other and shape(left):
            if shape(left) == shape(right) and (line := ground.prove(Relation("==", left, right))):
                return ground.equals(fact, line)
    return None
