"""That an index which is drawn afresh is independent of all that cannot have read it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import permutations

from verify.language.term_parts import binders, is_a
from verify.language.tree import OUTCOME, Apply, Binder, Term, subterms
from verify.numeric.members.defining_rules import INDEX, atoms_in, index_of, owner
from verify.numeric.members.process_values import Process, World
from verify.numeric.members.signed_ratios import POSITIVE, Ratio
from verify.numeric.members.symbolic_values import Scope, Symbolic

_FARTHEST = 4  # steps for which a rule is followed back


def are_apart(symbolic: Symbolic, world: World, parts: Sequence[Term], scope: Scope) -> bool:
    """Whether all but one are draws that none of the others reads. They are taken to be defined."""

    def index_in(atom: Apply, inner: Scope) -> Ratio:
        return symbolic.value(index_of(atom), inner)[0][0]

    def may_read(term: Term, inner: Scope, drawn: Process, place: Ratio) -> bool:
        bound = {name for part in subterms(term) if isinstance(part, Binder) for name in part.bound}
        for atom in atoms_in(term):
            process = world.processes[owner(atom).name]
            if process.unknown.kind != "random sequence":
                continue
            if index_of(atom).names & {*bound, OUTCOME.name}:
                return True
            index = index_in(atom, inner)
            if process is drawn:
                if 0 in symbolic.signs(index - place):
                    return True
            elif process.tail is not None and symbolic.signs(place - index) != POSITIVE:
                # A rule reads no later term than its own, and a head reads no draw.
                if index.constant is not None and index.constant < len(process.head):
                    continue
                ahead = (index - place).constant
                if ahead is None or ahead > _FARTHEST:
                    return True
                if may_read(process.tail, {INDEX.name: [[index]]}, drawn, place):
                    return True
        return False

    def is_draw(part: Term) -> bool:
        if not is_a(part, "value") or OUTCOME.name in index_of(part).names:
            return False
        return bool(world.processes[owner(part).name].draws)

    if any(map(atoms_in, binders(world.tails, "sum", "prod"))):
        return False  # it is not plain which terms such a rule reads
    return sum(not is_draw(part) for part in parts) < 2 and not any(
        may_read(other, scope, world.processes[owner(part).name], index_in(part, scope))
        for part, other in permutations(parts, 2)
        if isinstance(part, Apply) and is_draw(part)
    )
