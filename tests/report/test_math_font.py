"""The font that the pages carry, in a browser that has no mathematical font of its own."""

import re
from importlib.resources import files

import pytest

from verify import check
from verify.judging.results import Run
from verify.report.document import Document
from verify.report.html import report_html
from verify.report.scan_page import scan_html
from verify.scan.reading import Shown
from verify.scan.scanner import Scan
from verify.scripts.loading import Audit

STATEMENT = "(sqrt((x^2/2 + 1/3)/(1/5 + x^2/7)) + 1)^2 >= 0"
DISPLAYS = [
    r"\left(\sqrt{\frac{\frac{x^2}{2} + 1}{1 + \frac{x^2}{7}}} + 1\right)^2",
    r"\widehat{xyz} + \widetilde{xyz}",
    " + ".join(f"x_{{{k}}}" for k in range(60)),
]
# Of the characters that are given, those that the embedded font leaves to the next one.
LACKING = """async (characters) => {
  await document.fonts.load('200px "Lemmacheck Math"');
  const pen = document.createElement("canvas").getContext("2d");
  const size = (font, text) => {
    pen.font = `200px ${font}`;
    const box = pen.measureText(text);
    return [box.width, box.actualBoundingBoxAscent, box.actualBoundingBoxRight].join();
  };
  return [...characters].filter((sign) => size('"Lemmacheck Math", serif', sign) === size("serif", sign));
}"""


@pytest.fixture(scope="module")
def pages():
    displays = tuple(Shown("paper.tex", line, latex, ()) for line, latex in enumerate(DISPLAYS, 1))
    report = report_html(Document(Run(Audit(), (), (check(STATEMENT),))))
    return {"report": report, "scan": scan_html(Scan("paper.tex", (), (), displays))}


@pytest.fixture
def opened(browse, tmp_path):
    def page_of(text, **options):
        (tmp_path / "page.html").write_text(text, encoding="utf-8")
        page = browse(tmp_path / "page.html", **options)
        page.evaluate("Promise.all([...document.fonts].map((font) => font.load()))")
        return page

    return page_of


def growth(page):
    """The height of the first bracket, and the width of the root's sign, over what they have to enclose."""
    formula = page.locator(".statement").first
    bracket, root, inside = (formula.locator(part).first.bounding_box() for part in ("mo", "msqrt", "mfrac"))
    return bracket["height"] / inside["height"], (root["width"] - inside["width"]) / inside["height"]


@pytest.mark.parametrize("name", ["report", "scan"])
def test_brackets_and_roots_stretch(pages, opened, name):
    bracket, root = growth(opened(pages[name]))
    assert bracket >= 1 and root > 0.3
    assert growth(opened(re.sub("@font-face.*", "", pages[name])))[1] < root


def test_wide_accents_stretch_and_a_long_display_is_broken(pages, opened):
    page = opened(pages["scan"], width=360)
    for accent in page.locator("mover").all():
        stretched = accent.screenshot()
        accent.locator("mo").evaluate("sign => sign.setAttribute('stretchy', 'false')")
        assert accent.screenshot() != stretched
    assert page.locator("mover").count() == 2
    assert page.locator(".statement").last.evaluate("display => display.scrollWidth <= display.clientWidth")


def test_it_has_what_a_papers_formulas_need(pages, opened):
    letters = "𝐀𝐴𝑨𝒜𝓐𝔄𝔸𝖠𝙰𝐳𝑧𝒛𝔷𝕫𝟎𝟙"
    signs = "αωΓΩϵ𝛼𝜶ℓℎℝℒℜ∂∇∞∑∏∫∮⋃⊗⊙≤⪯≲≈≔∈∉⊂∀→↦⟹⟺⇀‖⟨⌊⟦⏟′ˆ˜¯˙…⋯"
    assert opened(pages["scan"]).evaluate(LACKING, letters + signs + "Ж") == ["Ж"]


@pytest.mark.parametrize("name", ["report", "scan"])
def test_each_page_has_the_licence(pages, name):
    licence = (files("verify.report") / "templates" / "font" / "LICENSE.txt").read_text(encoding="utf-8")
    assert "GUST Font License" in licence and licence.strip() in pages[name]
