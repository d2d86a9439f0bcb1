"""A report as one HTML page that needs no server, no network and no JavaScript."""

from __future__ import annotations

import gzip
from base64 import b64encode
from importlib.resources import files
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from verify.judging.results import Result
from verify.kernel.theorems import RULES
from verify.language.printer import show
from verify.language.tree import Given
from verify.prove.fast.search import method_notes
from verify.report import grounds, table_output
from verify.report.claim_text import kernel_note, kernel_summary, unused_in_view
from verify.report.document import INTRODUCTIONS, MEANINGS, TRUST, Document
from verify.report.exporting import NothingToExport, exported
from verify.report.graph import Graph, GraphRow, Node, lane_count
from verify.report.layout import counted, printable
from verify.report.lettering import names_as_in
from verify.report.mathml import mathml
from verify.report.rows import grid_cells, grid_summary
from verify.report.trusted_base import kind_notes
from verify.report.typeset import typeset

_LANE, _ROW, _BEND = 16, 26, 8  # pixels; the stylesheet gives a row the same height
_LARGEST_PLAIN = 16_000  # bytes; a longer certificate is compressed, as each repeats all its lemmas


class Download(NamedTuple):
    name: str
    media_type: str
    content: bytes


def page_environment() -> Environment:
    """What every page needs: text that stays text, and the macros of parts.html on formulas and proofs."""
    environment = Environment(
        loader=PackageLoader("verify.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "formula": _formula,
        "phrase": _phrase,
        "base64": lambda content: b64encode(content).decode(),
    }
    environment.globals |= {"counted": counted, "grounds": grounds, "kernel_note": kernel_note}
    font = files("verify.report") / "templates" / "font" / "lemmacheck-math.woff2"
    environment.globals["math_font"] = font.read_bytes()
    return environment


def report_html(document: Document) -> str:
    environment = page_environment()
    environment.globals |= {
        "doc": document,
        "by_id": document.run.by_id,
        "certificate": _certificate,
        "kernel_summary": kernel_summary,
        "kind_notes": kind_notes,
        "unused_in_view": unused_in_view,
        "table_output": table_output,
        "grid_cells": grid_cells,
        "grid_summary": grid_summary,
        "lanes": _lanes,
        "lane_count": lane_count,
        "method_notes": method_notes,
        "INTRODUCTIONS": INTRODUCTIONS,
        "MEANINGS": MEANINGS,
        "RULES": RULES,
        "TRUST": TRUST,
    }
    with names_as_in(result.problem for result in document.results):
        return environment.get_template("report.html").render()


def _certificate(result: Result) -> Download | None:
    try:
        name, content = grounds.file_name(result.id, "json"), exported(result, "json")
    except NothingToExport:
        return None
    if len(content) <= _LARGEST_PLAIN:
        return Download(name, "application/json", content)
    return Download(f"{name}.gz", "application/gzip", gzip.compress(content, mtime=0))


def _formula(thing: Given, beside: Given | None = None, display: bool = False) -> Markup:
    """Its tooltip is the same in the plain language, as `verify check` takes it."""
    math = Markup(mathml(typeset(thing, beside=beside), display=display))
    return Markup('<span class="formula" title="{}">{}</span>').format(show(thing), math)


def _phrase(parts: grounds.Phrase) -> Markup:
    return Markup().join(printable(part) if isinstance(part, str) else Markup(mathml(part)) for part in parts)


def _lanes(row: GraphRow, count: int, graph: Graph) -> Markup:
    """One row's slice of the graph."""

    def x(lane: int) -> int:
        return _LANE * lane + 8

    def path(source: Node, course: str, to: Node | None = None) -> Markup:
        kind = "wrong" if isinstance(source, int) else "mended" if source in graph.mended else "plain"
        end = Markup(' data-to="{}"').format(_key(to)) if to is not None else ""
        return Markup('<path class="{}" data-from="{}"{} d="{}"/>').format(kind, _key(source), end, course)

    middle, own = _ROW // 2, x(row.lane)
    shapes = [path(t.source, f"M{x(t.lane)} 0V{_ROW}") for t in row.tracks if t.goes_on]
    for track in row.tracks:
        if row.is_crossed(track) and not track.joins:
            shapes.append(Markup(f'<path class="gap" d="M{x(track.lane)} {middle - 4}v8"/>'))
    for track in (track for track in row.tracks if track.joins):
        start = x(track.lane)
        turn = _BEND * ((own > start) - (own < start))
        shapes.append(
            path(track.source, f"M{start} 0V{middle - _BEND}q0 {_BEND} {turn} {_BEND}H{own}", row.node)
        )
    shapes += [path(row.node, f"M{own} {middle}V{_ROW}")] * row.is_used
    if isinstance(row.node, int):
        shapes.append(Markup(f'<path class="cross" d="M{own - 4} {middle - 4}l8 8m0-8l-8 8"/>'))
    else:
        shapes.append(Markup(f'<circle cx="{own}" cy="{middle}" r="5"/>'))
    svg = Markup('<svg width="{}" height="{}" aria-hidden="true">{}</svg>')
    return svg.format(x(count), _ROW, Markup().join(shapes))


def _key(node: Node) -> str:
    """A node's anchor. Those of the page's own have a slash, which no claim's id can."""
    return f"finding/{node}" if isinstance(node, int) else node
