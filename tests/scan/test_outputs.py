import json
from pathlib import Path

import pytest

from verify.cli import main

TEXT = r"""\[ (a+b)^2 = a^2 + 2ab + b^2 \]
\[ (p-q)^2 = p^2 + 2pq + q^2 \]
\[ \sqrt{r^2 s^2} + r = r s + r \]
"""
PRINTED = """\
paper.tex:2: suspect: sign: p^2 + 2*p*q becomes p^2 - 2*p*q
  written    (p-q)^2 = p^2 + 2pq + q^2
  read as    (p - q)^2 == p^2 + 2*p*q + q^2
  assumed    p real, q real
  reason     refuted, and after one edit it is proved
  fails at   p = 1, q = 1
  left       0
  right      4
  certified  exact arithmetic
  mended     (p - q)^2 == p^2 - 2*p*q + q^2

3 steps in 3 displays: 1 holds, 1 suspect, 1 needs-context, 0 unread
"""


def scanned(path, capsys, *options):
    return main(["scan", str(path), "--jobs", "1", *options]), capsys.readouterr()


def test_the_terminal_has_only_the_suspects_and_the_totals(paper, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    path = paper(TEXT)
    code, output = scanned(path, capsys)
    first, last = (line for line in output.out.splitlines() if line and not line.startswith(" "))
    assert first.startswith(f"{path}:2: suspect: sign: ") and " becomes " in first
    assert last == "3 steps in 3 displays: 1 holds, 1 suspect, 1 needs-context, 0 unread"
    assert (code, output.err) == (1, "")


def test_a_suspect_is_printed_with_its_counterexample_and_its_mend(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("paper.tex").write_text(TEXT)
    assert scanned("paper.tex", capsys)[1].out == PRINTED


def test_a_full_listing_has_each_step_and_the_offer(paper, capsys):
    out = scanned(paper(TEXT), capsys, "--full")[1].out
    assert "main.tex:1: holds\n" in out and "  holds with % verify: given r*s >= 0\n" in out


def test_json_has_offers_only_beside_a_page_and_the_comment_works(paper, capsys, tmp_path):
    page = tmp_path / "scan.html"
    plain = json.loads(scanned(paper(TEXT), capsys, "--json")[1].out)["steps"]
    assert [(step["offer"], step["uses"]) for step in plain] == [(None, [])] * 3
    comment = json.loads(scanned(paper(TEXT), capsys, "--json", "-o", str(page))[1].out)["steps"][2]["offer"]
    assert "1 suspect step" in page.read_text(encoding="utf-8")
    again = scanned(paper(f"{comment}\n{TEXT}"), capsys, "--json")[1].out
    assert json.loads(again)["steps"][2]["status"] == "holds"


@pytest.mark.parametrize(
    ("name", "cause"), [("main.tex", "must end in .html"), ("no/a.html", "no such folder")]
)
def test_a_bad_target_is_refused_before_the_paper_is_opened(tmp_path, capsys, name, cause):
    code, output = scanned(tmp_path / "absent.tex", capsys, "-o", str(tmp_path / name))
    assert code == 2 and cause in output.err
