"""What a proof script calls: a topic, and the claims, findings and remarks that it gathers."""

from __future__ import annotations

import re
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, get_args

from verify.errors import InputError
from verify.scripts import outlets
from verify.scripts.claims import Case, Claim, Finding, FindingKind, Hint, Instance, Verdict
from verify.scripts.plots import Plot

if TYPE_CHECKING:
    from verify.scripts.printed_tables import Table

# Text, or a SymPy relation; alone or in (nested) lists.
Givens = Any

TOPICS = "__topics__"  # the global of a script that lists the topics it has added to
_ID = re.compile(r"\w[\w.:+-]*")


@dataclass(frozen=True)
class Source:
    """The text under audit, for the head of a report. Assign one to any name in a script."""

    title: str
    summary: str = ""


@dataclass(frozen=True)
class Remark:
    """A slip of wording: shown, never counted as a verdict."""

    text: str
    where: str = ""
    order: float | None = None


@dataclass(frozen=True)
class PlacedFinding:
    """A finding, its place in the source, and the ids of the claims that show it."""

    finding: Finding
    where: str = ""
    title: str = ""
    claims: tuple[str, ...] = ()
    order: float | None = None
    origin: str = ""


class Topic:
    """Claims that share a title and a setting. `order` is its place in the source, say a section number."""

    def __init__(self, title: str, *, given: Givens = (), note: str = "", order: float | None = None) -> None:
        _require(str, title=title, note=note)
        self.title, self.note, self.order = title, note, _place(order)
        self.given = as_givens(given)
        self.origin = _caller()
        self.claims: list[Claim] = []
        self.findings: list[PlacedFinding] = []
        self.remarks: list[Remark] = []
        self.tables: list[Table] = []
        self.plots: list[Plot] = []
        self._enlist()

    def __repr__(self) -> str:
        return f"<Topic {self.title!r}, {len(self.claims)} claims>"

    def claim(
        self,
        id: str,
        statement: Any,
        *,
        given: Givens = (),
        where: str = "",
        title: str = "",
        note: str = "",
        expect: Verdict | None = None,
        using: Hint | Iterable[Hint] = (),
        cited: str = "",
        finding: Finding | None = None,
        order: float | None = None,
        grid: Mapping[str, Any] | None = None,
    ) -> Claim:
        """Add a claim, and return it for use as a lemma.

        It expects `proved`; `refuted` if it has a finding, and `checked` if it is cited.
        `order` places its finding among the others, where the topic's own does not.
        `grid` maps names to values, as `sweep` takes them: every run evaluates the claim there in mpmath.
        """
        _require(str, id=id, where=where, title=title, note=note, cited=cited)
        if not _ID.fullmatch(id):
            raise InputError("an id is made of letters, digits and - _ . : +, as in 'q-inverse'", id)
        expect = expect or ("refuted" if finding is not None else "checked" if cited else "proved")
        _one_of(Verdict, expect=expect)
        hints = as_hints(using)
        if cited and hints:
            raise InputError("a cited claim is not proved here, so it takes no hints")
        stated = (*self.given, *as_givens(given, self.given))
        text, implied = as_statement(statement, stated)
        givens = tuple(dict.fromkeys((*stated, *implied)))
        axes = _as_grid(grid)
        claim = Claim(id, text, givens, where, title, note, expect, hints, cited, finding, _caller(), axes)
        if finding is not None:
            self.finding(finding, where=where, title=title, claims=claim, order=order)
        self.claims.append(claim)
        self._enlist()
        return claim

    def finding(
        self,
        finding: Finding,
        *,
        where: str = "",
        title: str = "",
        claims: Claim | str | Iterable[Claim | str] = (),
        order: float | None = None,
    ) -> None:
        """Add a finding that is no single refuted claim. `claims` are those that show it, or their ids."""
        _require(Finding, finding=finding)
        _require(str, where=where, title=title, why=finding.why, repair=finding.repair or "")
        _one_of(FindingKind, kind=finding.kind)
        if not (isinstance(finding.affects, tuple) and all(isinstance(id, str) for id in finding.affects)):
            raise InputError("affects must be a tuple of ids, as in affects=('theorem-1',)")
        ids = tuple(claim.id if isinstance(claim, Claim) else str(claim) for claim in _flattened(claims))
        self.findings.append(PlacedFinding(finding, where, title, ids, _place(order), _caller()))
        self._enlist()

    def remark(self, text: str, *, where: str = "", order: float | None = None) -> None:
        """Note a slip of wording that no formula can test."""
        _require(str, text=text, where=where)
        self.remarks.append(Remark(text, where, _place(order)))
        self._enlist()

    def table(
        self,
        name: str,
        *,
        rows: str | Sequence[str],
        columns: Sequence[str],
        printed: Mapping[Any, str],
        compute: Callable[..., Any],
        title: str = "",
        reading: str = "",
        truncated: bool = False,
        differs: Mapping[tuple[Any, ...], str] | None = None,
        underdetermined: str | Mapping[tuple[Any, ...], str] = "",
        measure: Callable[[], Iterable[str]] | None = None,
    ) -> None:
        """Add printed numbers for `verify tables` to recompute. `verify run` computes none of them.

        `printed` maps a row's key, the values of the names in `rows`, to its cells as the source prints them.
        `compute(column, *key)` gives a number, or one for each of several seeded random runs.
        `differs` and `underdetermined` map `(column, *key)` to a reason; text alone covers the whole table.
        `truncated` also accepts digits that were cut off. `measure()` gives sentences to show below it.
        """
        from verify.scripts.printed_tables import Table, printed_cells

        _require(str, name=name, title=title, reading=reading)
        if not callable(compute) or not (measure is None or callable(measure)):
            raise InputError("compute and measure must be functions, to be called when the table is audited")
        cells = printed_cells(rows, columns, printed, differs or {}, underdetermined or {})
        self.tables.append(Table(name, cells, compute, title, reading, truncated, measure, _caller()))
        self._enlist()

    def plot(
        self,
        id: str,
        draw: Callable[..., object],
        *,
        title: str = "",
        caption: str = "",
        tables: bool = False,
    ) -> Plot:
        """Add a plot for `verify report`, which calls `draw(axes)` with Matplotlib axes. Nothing else does.

        With `tables` it is drawn only by `verify report --tables`, as `draw(axes, recomputed_tables)`.
        """
        _require(str, id=id, title=title, caption=caption)
        if not _ID.fullmatch(id):
            raise InputError("an id is made of letters, digits and - _ . : +, as in 'rates'", id)
        if not callable(draw):
            raise InputError("draw must be a function of the axes, to be called when the report is written")
        self.plots.append(plot := Plot(id, draw, title, caption, bool(tables), _caller()))
        self._enlist()
        return plot

    def main(self) -> None:
        """Do what `verify run` does with the calling script, with the same options, and exit.

        In a notebook, which is no file, it judges this topic and returns.
        """
        script = sys._getframe(1).f_globals
        if script.get("__name__") == "__main__":
            if "__file__" in script:
                raise SystemExit(outlets.command_line(["run", *sys.argv[1:]], script=script))
            outlets.command_line(["run"], script={TOPICS: [self]})

    def _enlist(self) -> None:
        """Tell the script that is being run of this topic, which then needs no variable."""
        frame = sys._getframe(1)
        while frame.f_code.co_name != "<module>" and frame.f_back:
            frame = frame.f_back
        frame.f_globals.setdefault(TOPICS, {})[self] = None


def as_statement(statement: Any, given: Sequence[str] = ()) -> tuple[str, tuple[str, ...]]:
    """Text or a SymPy relation as text, with the givens that its symbols' assumptions amount to."""
    if isinstance(statement, str):
        return statement, ()
    from verify.language import sympy_bridge

    return sympy_bridge.statement_text(statement, given), tuple(sympy_bridge.assumed(statement))


def as_givens(given: Givens, around: Sequence[str] = ()) -> tuple[str, ...]:
    texts: list[str] = []
    items = _flattened(given)
    for item in items:
        if isinstance(item, str):
            texts.append(item)
        else:
            from verify.language import sympy_bridge

            others = [*around, *texts, *(other for other in items if isinstance(other, str))]
            stated = sympy_bridge.given_texts(item, others)
            texts += [*sympy_bridge.assumed(item), *stated]
    return tuple(dict.fromkeys(texts))


def as_hints(using: Hint | Iterable[Hint]) -> tuple[Hint, ...]:
    hints: list[Hint] = []
    for hint in _flattened(using):
        if isinstance(hint, Instance):
            hint = Instance(hint.source, tuple((name, _as_term(value)) for name, value in hint.values))
        elif isinstance(hint, Case):
            hint = Case(as_statement(hint.condition)[0], as_hints(hint.using))
        elif not isinstance(hint, Hint):
            raise InputError(f"a hint is text, a claim, rule(…) or case(…), not {type(hint).__name__}")
        hints.append(hint)
    return tuple(hints)


def as_values(values: Any) -> str:
    """The values of one name as `--over` takes them, from such text, a number or several."""
    is_single = isinstance(values, str) or not isinstance(values, Iterable)
    return str(values) if is_single else ",".join(map(str, values))


def _as_grid(grid: Mapping[str, Any] | None) -> tuple[tuple[str, str], ...]:
    if grid is None:
        return ()
    if not (isinstance(grid, Mapping) and grid):
        raise InputError('grid maps each name to its values, as in {"n": "2..20", "c": "0.1,0.5,0.9"}')
    axes = tuple((str(name), as_values(values)) for name, values in grid.items())
    for name, values in axes:
        if not name.isidentifier():
            raise InputError(f"the keys of a grid are names, not {name!r}")
        if not values.strip():
            raise InputError(f"the grid has no values for {name}")
    return axes


def _as_term(value: Any) -> str:
    if isinstance(value, str | int):
        return str(value)
    from verify.language import sympy_bridge

    return sympy_bridge.term_text(value)


def _flattened(items: Any) -> list[Any]:
    if isinstance(items, set | frozenset):
        raise InputError("a set has no order: use a list")
    if isinstance(items, str | bytes) or not isinstance(items, Iterable):
        return [] if items is None else [items]
    return [leaf for item in items for leaf in _flattened(item)]


def _caller() -> str:
    frame = sys._getframe(1)
    while frame.f_globals is globals() and frame.f_back:
        frame = frame.f_back
    return f"{frame.f_code.co_filename}:{frame.f_lineno}"


def _require(kind: type, /, **arguments: object) -> None:
    for name, value in arguments.items():
        if not isinstance(value, kind):
            wanted = "text" if kind is str else f"a {kind.__name__}"
            raise InputError(f"{name} must be {wanted}, not {type(value).__name__}")


def _one_of(choices: object, /, **arguments: object) -> None:
    for name, value in arguments.items():
        if value not in get_args(choices):
            raise InputError(
                f"{name} must be one of {', '.join(map(repr, get_args(choices)))}, not {value!r}"
            )


def _place(order: float | None) -> float | None:
    if order is not None and not isinstance(order, int | float):
        raise InputError(f"order must be a number, not {type(order).__name__}")
    return order
