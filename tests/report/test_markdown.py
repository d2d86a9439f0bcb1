"""The Markdown report, as a CommonMark parser reads it."""

import re
from urllib.parse import unquote

import pytest
from markdown_it import MarkdownIt

from verify.report import markup

PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"])


def leaves(source):
    return [leaf for token in PARSER.parse(source) for leaf in token.children or [token]]


@pytest.mark.parametrize(
    "words",
    [
        "- a",
        "+ a",
        "1. a",
        "12) a",
        "# a",
        "> a",
        "---",
        "===",
        "a\\",
        "~~a~~",
        "![a](b)",
        "<b>",
        "&lt;",
        "a_b_",
    ],
)
def test_text_stays_text(words):
    tokens = leaves(f"before\n{markup.text(words)}")
    assert [token.content for token in tokens if token.type == "text"] == ["before", words]
    assert tokens[0].type == "paragraph_open"


@pytest.mark.parametrize("words", ["a", "a`b", "`a", "``` a ```"])
def test_code_stays_code(words):
    assert [token.content for token in leaves(markup.code(words))][1] == words
    assert [token.content for token in leaves(markup.fenced([words]))] == [f"{words}\n"]


def test_the_only_html_is_the_reports_own(reports, hostile):
    tokens = leaves((reports / "audit.md").read_text(encoding="utf-8"))
    html = "".join(token.content for token in tokens if token.type.startswith("html"))
    assert set(re.findall(r"<([^\s>]+)", html)) == {
        "a",
        "/a",
        "br",
        "details",
        "/details",
        "summary",
        "/summary",
    }
    assert sum(hostile in token.content for token in tokens if token.type == "text") >= 12
    assert not [token for token in tokens if token.type == "em_open"]


def test_links_and_pictures_lead_somewhere(reports):
    source = (reports / "audit.md").read_text(encoding="utf-8")
    anchors = {f"#{id}" for id in re.findall(r'<a id="(.+?)">', source)}
    links = {unquote(token.attrs["href"]) for token in leaves(source) if token.type == "link_open"}
    assert {"#gauss", "#finding/1", "#näive.a+b:c"} <= links <= anchors
    pictures = [token.attrs["src"] for token in leaves(source) if token.type == "image"]
    assert pictures == ["audit-plots/line.svg", "audit-plots/cells.svg"]
    assert all(b"<svg" in (reports / picture).read_bytes() for picture in pictures)


def test_it_says_what_the_page_says(reports):
    source = (reports / "audit.md").read_text(encoding="utf-8")
    for words in (
        "**The conclusions stand, with corrections.**",
        "5 of 8 claims.",
        r"| $\displaystyle S = \frac{n(n - 1)}{2}$ | $\displaystyle S = \frac{n(n + 1)}{2}$ |",
        "Fails at: $n = 1$<br>Left side: $1$<br>Right side: $0$",
        "×   Finding 1: Eq. (1)\n◆   gauss  Eq. (1), corrected  [× 1]\n├─◆ sharper  [× 1]\n",
        r"**Needs:** $x \ne 0$",
        "`verify show gauss 'my sums.py'`",
        "| 1.41<br>**1.414** | 5<br>≠ **4** |",
        "sympy 1.",
    ):
        assert words in source
