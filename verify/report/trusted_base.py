"""What the kernel knows, for listing: its theorems by subject, and its kinds of step."""

from __future__ import annotations

import pkgutil
from collections.abc import Sequence
from importlib import import_module
from inspect import getdoc

from verify.kernel import theorems
from verify.kernel.theorems import RULES, Rule


def subjects() -> dict[str, list[Rule]]:
    """The theorems of each table, under the first line of that table's docstring."""
    prefix = f"{theorems.__name__}."
    tables = [import_module(found.name) for found in pkgutil.iter_modules(theorems.__path__, prefix)]
    grouped: dict[str, list[Rule]] = {}
    for rule in RULES.values():
        table = next(table for table in tables if f"\n{rule.name}: " in f"\n{table.TABLE}")
        grouped.setdefault((getdoc(table) or "Theorems").splitlines()[0].rstrip("."), []).append(rule)
    return grouped


def kind_notes() -> list[tuple[str, str]]:
    """Each kind of step, and why it is sound."""
    from verify.kernel.kinds import KINDS

    return [(kind, " ".join((getdoc(rule) or "").split())) for kind, rule in KINDS.items()]


def mentions(words: Sequence[str], *texts: str) -> bool:
    """Whether each of the words is in one of the texts, in either case."""
    return all(word.casefold() in "\n".join(texts).casefold() for word in words)
