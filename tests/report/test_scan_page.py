"""The page of a scan, in a real browser."""

from dataclasses import replace

import pytest

from verify.judging.results import Fix
from verify.language.problem import read_problem
from verify.report.scan_page import scan_html
from verify.scan.inputs.sources import Message
from verify.scan.reading import Shown, Written
from verify.scan.scanner import Scan, Step
from verify.scan.settling.asking import ask
from verify.scan.settling.statuses import Outcome, Use

MARKUP = "<img src=a onerror=alert(1)>"
FILE = f"drafts/{MARKUP}.tex"
OFFER = "% verify: given 0 < c < 1"
CHAIN = r"\begin{align} (a + b)^2 &= a^2 + 2ab + b^2 \\ &= (a - b)^2 - 4ab \end{align}"


def step(line, display, status, statement, *given, **outcome):
    problem = read_problem(statement, given)
    written = Written(FILE, line, f"{statement} {MARKUP}", statement, display=display)
    return Step(written, Outcome(status, result=ask(problem.statement, problem.givens), **outcome))


@pytest.fixture(scope="module")
def found():
    fix = Fix("sign: - becomes +", "a^2 + 2*a*b + b^2 == (a - b)^2 + 4*a*b")
    uses = (Use(FILE, 4, "x(k + 1) == x(k)/2"), Use(FILE, 1, MARKUP))
    update = ("x sequence", "k integer", "k >= 0", "x(k + 1) == x(k)/2")
    steps = (
        step(3, 0, "holds", "(a + b)^2 == a^2 + 2*a*b + b^2"),
        step(4, 0, "suspect", "a^2 + 2*a*b + b^2 == (a - b)^2 - 4*a*b", fix=fix),
        step(7, 1, "needs-context", "c^2*y^2 <= c*y^2", offer=OFFER),
        step(8, 2, "holds", "2*x(k + 1) == x(k)", *update, uses=uses),
        Step(Written(FILE, 9, MARKUP, display=3), Outcome("unread", MARKUP)),
    )
    displays = (
        Shown(FILE, 2, CHAIN, ("Squares", "Lemma 1")),
        Shown(FILE, 7, "c^2 y^2 \\le c y^2" + " + 0" * 80, ("Squares",)),
        Shown(FILE, 8, "2 x_{k+1} = x_k", (MARKUP,)),
        Shown(FILE, 9, rf"\text{{{MARKUP}}}", (MARKUP,)),
    )
    return Scan(FILE, steps, (Message(FILE, 1, MARKUP),), displays)


@pytest.fixture(scope="module")
def path(found, tmp_path_factory):
    path = tmp_path_factory.mktemp("scan") / "scan.html"
    path.write_text(scan_html(found), encoding="utf-8")
    return path


def display(page, number):
    return page.locator(f'[id="display/{number}"]')


def test_it_reads_without_javascript_on_a_phone_and_in_print(browse, path):
    page = browse(path, 360, java_script_enabled=False)
    assert page.locator("main article").first.get_attribute("id") == "suspect/1"
    assert page.locator(".side.refuted dt").all_inner_texts() == ["Fails at", "Left side", "Right side"]
    assert page.locator(".side .changed").all_text_contents() == ["−", "+"]
    assert page.locator(".paper > h3").all_text_contents() == [
        "Squares",
        "Lemma 1",
        "Squares, continued",
        MARKUP,
    ]
    assert page.title() == f"Scan of {MARKUP}.tex"
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 1)
    assert "drafts" not in page.content()

    display(page, 1).locator("summary").first.click()
    assert display(page, 1).locator(".proof").is_visible()
    first, second = (
        sign.bounding_box() for sign in display(page, 1).locator("summary mo:text-is('=')").all()
    )
    assert first["x"] == pytest.approx(second["x"], abs=1) and first["y"] < second["y"]
    assert page.locator("html").evaluate("root => root.scrollWidth") == 360
    assert not display(page, 3).locator(".proof").is_visible()
    page.emulate_media(media="print")
    assert display(page, 3).locator(".use").first.bounding_box()["height"] > 0


def test_the_filter_the_links_and_the_copy_button(browse, path):
    page = browse(path, permissions=["clipboard-read", "clipboard-write"])
    page.select_option("select", "offer")
    assert page.locator("output").inner_text() == "1 of 4 displays shown"
    assert page.locator(".paper > h3:visible").all_inner_texts() == ["Squares, continued"]
    page.get_by_label("unfold steps").check()
    page.get_by_role("button", name="Copy").click()
    page.get_by_role("button", name="Copied").wait_for()
    assert page.evaluate("navigator.clipboard.readText()") == OFFER

    page.get_by_label("unfold steps").uncheck()
    page.select_option("select", "holds")
    display(page, 3).locator("summary").first.click()
    assert display(page, 3).locator(".use msub").count() == 2  # x is a sequence here
    display(page, 3).locator(".use a").click()  # the only one: line 1 has no display
    assert display(page, 1).get_attribute("open") is not None


def test_it_claims_no_more_than_was_settled(found):
    assert "No step was found" in scan_html(Scan("empty.tex", (), (), ()))
    page = scan_html(replace(found, steps=found.steps[2:], messages=()))
    assert 'class="standing needs-context"' in page and "left 2 of them unsettled" in page
