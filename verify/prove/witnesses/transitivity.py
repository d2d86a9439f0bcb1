"""An inequality whose sides are joined by a chain of known ones, spelled just so."""

from __future__ import annotations

from collections import defaultdict, deque

from verify.kernel.evident import SIGNS
from verify.kernel.premises import Line
from verify.kernel.settled_terms import compares_numbers
from verify.language.tree import Fact, Term
from verify.prove.witnesses.proving import Ground
from verify.prove.witnesses.signed_forms import NOTHING, Form, gap


def by_chain(fact: Fact, ground: Ground) -> Line | None:
    if not compares_numbers(fact) or fact.op in ("==", "!="):
        return None
    onward: dict[Term, list[tuple[Term, Form]]] = defaultdict(list)
    allowed = SIGNS[fact.op] | {0}
    for line in ground.known:
        if compares_numbers(known := line.fact):
            form = gap(line)
            for start, end, step in ((known.left, known.right, form), (known.right, known.left, -form)):
                if step.signs <= allowed:
                    onward[start].append((end, step))
    queue = deque([(fact.left, NOTHING)])
    while queue:
        here, so_far = queue.popleft()
        if here == fact.right and so_far is not NOTHING and so_far.signs <= SIGNS[fact.op]:
            return ground.by_form(fact, so_far)
        queue.extend((end, so_far + step) for end, step in onward.pop(here, ()))
    return None
