"""The HTML report in a real browser."""

import json
import shlex
from functools import partial

import pytest

from verify.cli import main

playwright = pytest.importorskip("playwright.sync_api", reason="the browser tests need Playwright")

IDS = ["gauss", "half-square", "positive", "sharper", "gauss-printed", "findings", "näive.a+b:c", "triangle"]


@pytest.fixture
def visit(browse, reports):
    return partial(browse, reports / "audit.html")


def at(page, id):
    return page.locator(f'[id="{id}"]')


def shown(page):
    return [claim.get_attribute("id") for claim in page.locator(".claim:visible").all()]


def test_it_reads_in_full_without_javascript(visit):
    page = visit(java_script_enabled=False)
    assert shown(page) == IDS
    assert not page.locator(".filters").is_visible()
    verdicts = [at(page, id).locator("h4 .badge").inner_text() for id in IDS]
    assert verdicts == [*["proved"] * 4, "refuted", "conditional", "checked, cited", "proved"]
    step = at(page, "gauss").locator(".step").first
    assert not step.is_visible()
    at(page, "gauss").locator("summary").first.click()
    assert step.is_visible()


def test_a_scripts_text_stays_text(visit, hostile):
    page = visit()
    assert page.title() == f"Sums {hostile}"
    for selector in (
        "h1",
        ".lead",
        ".why",
        ".remarks dd",
        ".topic h3",
        "figcaption",
        ".table th",
        ".notes li",
    ):
        assert hostile in page.locator(selector).first.text_content(), selector
    assert (page.locator("script").count(), page.locator("img").count()) == (1, 2)


def test_the_first_screen_and_the_finding(visit):
    page = visit()
    cover = page.locator(".cover")
    assert cover.bounding_box()["height"] < 800
    for words in ("The conclusions stand, with corrections", "1 misprint", "5 of 8 claims", "1 differing"):
        assert words in cover.inner_text()
    printed, repaired = at(page, "finding/1").locator(".side").all()
    assert printed.bounding_box()["y"] == repaired.bounding_box()["y"]
    assert [side.locator(".changed").text_content() for side in (printed, repaired)] == ["−", "+"]
    assert [text.strip() for text in printed.locator("dd").all_text_contents()] == ["n=1", "1", "0"]
    top, bottom = (part.bounding_box() for part in printed.locator("mfrac > *").all())
    assert top["y"] + top["height"] <= bottom["y"]
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")


def test_filters(visit):
    page = visit()
    page.select_option("select", "proved")
    assert shown(page) == ["gauss", "half-square", "positive", "sharper", "triangle"]
    page.fill("[type=search]", "COR. 2")
    assert shown(page) == ["half-square"]
    assert page.locator("output").inner_text() == "1 of 8 shown"
    assert page.locator(".topic:visible").count() == 1
    page.select_option("select", "refuted")
    assert shown(page) == []
    page.check("[type=checkbox]")
    assert not page.locator(".claim details:not([open])").count()


def test_every_link_has_one_target_even_behind_the_filter(visit):
    page = visit()
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(element => element.id)")
    links = page.evaluate(
        "[...document.links].filter(link => !link.download).map(link => link.getAttribute('href'))"
    )
    assert len(ids) == len(set(ids))
    assert {"#gauss", "#finding/1", "#rule/triangle", "#setting/1"} <= set(links) <= {f"#{id}" for id in ids}
    page.select_option("select", "refuted")
    page.locator('a[href="#näive.a+b:c"]:visible').first.click()
    playwright.expect(at(page, "näive.a+b:c")).to_be_in_viewport()


def test_each_proof_has_a_certificate_to_download(visit, tmp_path):
    page = visit(java_script_enabled=False)
    offered = [id for id in IDS if at(page, id).locator("a[download]").count()]
    assert {*IDS[:4], "findings", "triangle"} <= set(offered) and "näive.a+b:c" not in offered
    with page.expect_download() as started:
        at(page, "triangle").locator("a[download]").click()
    started.value.save_as(file := tmp_path / started.value.suggested_filename)
    assert file.name == "triangle.json"
    assert json.loads(file.read_text())["statement"] == "norm(A + B) <= norm(A) + norm(B)"
    assert main(["recheck", str(file)]) == 0


def test_the_graph_traces_a_wrong_step(visit):
    page = visit()
    rows = page.locator(".graph li")
    assert [row.get_attribute("data-node") for row in rows.all()] == [
        "finding/1",
        "gauss",
        "sharper",
        *IDS[1:3],
    ]
    assert "half-square, sharper, positive" in at(page, "finding/1").inner_text()
    at(page, "section/graph").get_by_text("sharper").hover()
    aside = [row.get_attribute("data-node") for row in page.locator(".graph li.aside").all()]
    assert aside == ["half-square", "positive"]


def test_a_setting_is_shown_once_without_what_nothing_uses(visit):
    page = visit()
    givens = [given.get_attribute("title") for given in at(page, "setting/1").locator(".formula").all()]
    assert givens == ["n integer", "n >= 1", "S := sum(i, i, 1, n)", "h := n/2"]
    assert not at(page, "gauss").locator(".givens .formula").count()


def test_the_command_checks_the_claim_again(visit, reports, monkeypatch, capsys):
    program, *arguments = shlex.split(at(visit(), "gauss-printed").locator(".command").inner_text())
    monkeypatch.chdir(reports)
    assert (program, main(arguments)) == ("verify", 0)
    assert capsys.readouterr().out.startswith("refuted: S == n*(n - 1)/2")


def test_a_phone_and_a_printer(visit):
    page = visit(width=360)
    page.check("[type=checkbox]")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.emulate_media(media="print")
    assert not page.locator("nav").is_visible() and not page.locator("select").is_visible()
    assert shown(page) == IDS
