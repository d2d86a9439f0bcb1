"""The theorems taken on trust: textbook facts, stated in the language and attacked numerically in the tests.

An entry of a table is `name: title`, and then, indented, `statement if given; given`.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from verify.kernel.theorems import (
    of_classes,
    of_entries,
    of_families,
    of_functions,
    of_limits,
    of_matrices,
    of_numbers,
    of_products,
    of_spectra,
)
from verify.language.problem import Problem, read_problem


@dataclass(frozen=True)
class Rule:
    name: str
    title: str
    statement: str
    given: tuple[str, ...]

    @cached_property
    def problem(self) -> Problem:
        return read_problem(self.statement, self.given)


def _entries(table: str) -> Iterator[Rule]:
    for entry in re.split(r"\n(?=\S)", table.strip()):
        heading, _, body = entry.partition("\n")
        name, _, title = heading.partition(": ")
        statement, _, given = " ".join(body.split()).partition(" if ")
        yield Rule(name, title, statement, tuple(given.split("; ")) if given else ())


_TABLES = (
    of_numbers.TABLE,
    of_functions.TABLE,
    of_limits.TABLE,
    of_matrices.TABLE,
    of_entries.TABLE,
    of_spectra.TABLE,
    of_products.TABLE,
    of_families.TABLE,
    of_classes.TABLE,
)
RULES = {rule.name: rule for table in _TABLES for rule in _entries(table)}
