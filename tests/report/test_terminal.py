"""The text of a run: narrow windows, colour, and users' text."""

import io

import pytest

from verify.judging.results import Result, Run
from verify.language.problem import read_problem
from verify.numeric.evidence import Attack
from verify.report.layout import Page, progress_bar
from verify.report.terminal import write_run
from verify.scripts.claims import Finding
from verify.scripts.loading import Audit
from verify.scripts.topic import Topic

ATTACK = Attack(None, 7, 7, 7, 60, {"x": "-3 to 3"}, "1e-59", "0.25")


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    for name in ("NO_COLOR", "FORCE_COLOR", "COLUMNS", "TERM"):
        monkeypatch.delenv(name, raising=False)


def text_of(stream, words="many words " * 30):
    topic = Topic(words)
    claim = topic.claim("the-id", " + ".join("x" * 40) + " == 40*x", where=words, expect="checked")
    topic.finding(Finding("gap in a proof", words), where=words, claims=claim)
    topic.remark(words)
    audit = Audit((topic,), (claim,), tuple(topic.findings), tuple(topic.remarks))
    page = Page(stream)
    write_run(page, Run(audit, (Result(claim, read_problem(claim.statement), "checked", attack=ATTACK),)))
    return str(page)


@pytest.mark.parametrize("width", [30, 45, 80, 120])
def test_lines_fit_the_window(monkeypatch, width):
    monkeypatch.setenv("COLUMNS", str(width))
    text = text_of(io.StringIO())
    assert width - 12 < max(map(len, text.splitlines())) <= width
    assert "7 points at 60 digits; x: -3 to 3; worst residual 1e-59; tightest margin 0.25" in " ".join(
        text.split()
    )


def test_colour_is_for_terminals_that_want_it(monkeypatch):
    assert "\x1b[" in text_of(Terminal())
    assert "\x1b" not in text_of(io.StringIO())
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in text_of(Terminal())


def test_a_scripts_text_cannot_drive_the_terminal():
    text = text_of(io.StringIO(), "[bold]\x1b[2J\rhi")
    assert "[bold]\\x1b[2J hi" in text
    assert not {"\x1b", "\r"} & set(text)


@pytest.mark.parametrize(("stream", "drawn"), [(Terminal(), True), (io.StringIO(), False)])
def test_progress_is_drawn_on_terminals_only(monkeypatch, stream, drawn):
    monkeypatch.setattr("sys.stderr", stream)
    with progress_bar("judging") as progress:
        progress(3, 4)
    assert ("3/4" in stream.getvalue()) is drawn
