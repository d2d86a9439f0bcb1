"""Sequences and random variables for a point: first their outcomes, then their first values, then their tails."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from random import Random

from flint import fmpq

from verify.language.fact_terms import as_term, names_in
from verify.language.problem import Problem
from verify.language.term_parts import is_binder
from verify.language.tree import INFINITY, OUTCOME, Number, Term, apply, subterms
from verify.numeric.evaluate import Evaluation, Point
from verify.numeric.facts import Truth, decide
from verify.numeric.members.defining_rules import INDEX, Rule, atoms_in, index_of, rules_of, without_outcomes
from verify.numeric.members.dice import Dice
from verify.numeric.members.first_terms import Chooser, Instance, is_like
from verify.numeric.members.process_values import Process, World
from verify.numeric.readable import term_of

_LONGEST_HEAD = 9
_TAILS = 5


def with_processes(problem: Problem, at: Evaluation, stretch: fmpq, random: Random) -> Point | None:
    """`at.values`, which has the numbers, matrices, functions and sets, with a Member for each other unknown."""
    unknowns = {v.name: v.unknown for v in problem.variables if v.unknown and v.name not in at.values}
    if not unknowns:
        return at.values
    givens = [fact for fact in problem.assumptions if names_in(fact) & unknowns.keys()]
    facts = tuple(without_outcomes(as_term(fact)) for fact in givens)
    order, rules = rules_of(facts, tuple(unknowns))
    counts = (at.values[v.name] for v in problem.variables if v.integer)
    horizon = max([2, *(int(count.p) + 1 for count in counts if type(count) is fmpq)])
    ruled = {rule.name for rule in rules if rule.is_forced}
    dice = Dice(at, [*unknowns.values()], facts, ruled, horizon, random)
    world = World(dict(at.values), dice.space, frozenset(subterms(*map(as_term, problem.assumptions))))
    world.processes = {name: Process(unknowns[name], world) for name in order}
    world.point |= {name: world.processes[name] for name in unknowns}
    at = at.at(world.point)

    starts = {
        rule: at.integer(rule.low, "an index") + rule.offset
        for rule in rules
        if rule.low.names.isdisjoint(unknowns)
    }
    rules = tuple(rule for rule, start in starts.items() if start <= _LONGEST_HEAD)
    longest = 1 if dice.fresh else 3 if any(p.is_random for p in world.processes.values()) else 6
    wanted = min(longest, random.choice((1, 2, 3, horizon, horizon)))
    length = max(wanted, *(starts[rule] for rule in rules), _past_named(facts))
    lengths = {name: 1 if unknown.kind == "random" else length for name, unknown in unknowns.items()}
    for name in dice.laws:
        if name in dice.fresh:
            world.processes[name].draw(dice.laws[name], dice.index_values(name))
            lengths[name] = 0
        elif unknowns[name].kind != "random":
            world.processes[name].tail, lengths[name] = apply("value", unknowns[name], 0, OUTCOME), 1
    for rule in (forced := [rule for rule in rules if rule.is_forced]):
        process = world.processes[rule.name]
        lengths[rule.name] = process.start = max(starts[rule], int(rule.reads_the_start))
        process.tail, process.rule = rule.value, rule

    slots = [(name, index) for index in range(length) for name in order if index < lengths[name]]
    open_facts = [fact for fact in facts if all(fact != rule.source for rule in forced)]
    instances = [instance for fact in open_facts for instance in _instances(at, fact, length)]
    if not Chooser(at, world, dice, stretch, random).fill(slots, instances):
        return None
    if dice.fresh and not all(dice.is_early(values) for p in world.processes.values() for values in p.head):
        return None
    free = [p for p in world.processes.values() if p.head and p.tail is None and p.unknown.kind != "random"]
    tried = set()
    for attempt in range(_TAILS if free else 0):
        for process in free:
            _choose_tail(
                process, [rule for rule in rules if rule.name == process.unknown.name], attempt, random
            )
        if (tails := tuple((process.tail, process.rule) for process in free)) in tried:
            continue
        tried.add(tails)
        world.known.clear()
        if all(decide(fact, at.at({})).truth is Truth.TRUE for fact in givens):
            return world.point
    return None if free else world.point


def _past_named(facts: Sequence[Term]) -> int:
    """The length of a head that holds every index that a given names."""
    indices = (index_of(atom) for fact in facts for atom in atoms_in(fact))
    named = (int(index.value) + 1 for index in indices if isinstance(index, Number))
    return max([1, *(length for length in named if length <= _LONGEST_HEAD)])


def _instances(at: Evaluation, fact: Term, length: int, indices: Point | None = None) -> Iterator[Instance]:
    """Those that may speak of the first values alone."""
    indices = indices or {}
    if not is_binder(fact, "all"):
        yield Instance(fact, indices)
    elif fact.args[0] != -INFINITY and not any(map(atoms_in, fact.args)):
        inner = at.at(indices)
        low, high = (
            length if end == INFINITY else inner.integer(end, "an end of a range") for end in fact.args
        )
        for index in range(low, min(high, length, low + 2 * _LONGEST_HEAD) + 1):
            yield from _instances(at, fact.body, length, {**indices, fact.bound[0]: fmpq(index)})


def _choose_tail(process: Process, rules: list[Rule], attempt: int, random: Random) -> None:
    # A prescribed mean is also met by noise that goes on unchanged, which a prescribed variance may need.
    equations = [rule for rule in rules if rule.op == "==" and (attempt < 2 or atoms_in(rule.value))]
    rules = [rule for rule in rules if rule.op != "=="]
    recurrences = [rule for rule in rules if atoms_in(rule.value)]
    process.rule = None
    if equations or (rules and random.random() < (0.8 if recurrences and attempt == 0 else 0.4)):
        process.rule = random.choice(equations or (attempt < 2 and recurrences) or rules)
        process.tail = process.rule.value
        return
    values, last = process.head[-1], len(process.head) - 1
    is_sure = all(value == values[0] for value in values)
    held = term_of(values[0]) if is_sure else apply("value", process.unknown, last, OUTCOME)
    nought = term_of(values[0] * 0)
    tails = [held, held, nought, nought]
    if held != nought:
        tails += [held / apply("^", 2, INDEX - last if last else INDEX), held / (INDEX + 1)]
    if not process.is_vector and is_sure:
        tails.append(held + INDEX)
    if process.is_vector:
        tails += [term_of(x) for x in process.world.point.values() if is_like(x, values[0])] * 2
    process.tail = random.choice(tails)
