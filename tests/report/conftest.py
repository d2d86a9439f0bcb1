"""A small audit with everything that a report can show, and with hostile text wherever a script has text."""

import os
import shutil
from pathlib import Path

import matplotlib
import pytest

from verify.cli import main

HOSTILE = (
    '<script>document.title="owned"</script><img src="http://example.invalid/a.png" onerror=alert(1)> '
    "</style> \"quoted' *star* _low_ `tick` [link](http://example.invalid) $x$ a|b {{ 7*7 }} &amp; <!--"
    "\n# heading\n```"
)

SCRIPT = f"""\
from verify import Finding, Source, Topic, rule

HOSTILE = {HOSTILE!r}
PAPER = Source("Sums " + HOSTILE, "Summary " + HOSTILE)

topic = Topic("Sums " + HOSTILE, note=HOSTILE,
              given=["n integer", "n >= 1", "S := sum(i, i, 1, n)", "h := n/2", "spare := 7"])
gauss = topic.claim("gauss", "S == n*(n + 1)/2", where="Eq. (1), corrected", title=HOSTILE, note=HOSTILE)
half = topic.claim("half-square", "S > n*h", where="Cor. 2", using=gauss)
topic.claim("positive", "S > 0", where=HOSTILE, using=half)
topic.claim("sharper", "S >= n", using=gauss)
topic.claim("gauss-printed", "S == n*(n - 1)/2", where="Eq. (1)", title=HOSTILE,
            finding=Finding("misprint", HOSTILE, repair="gauss"))
topic.remark(HOSTILE, where=HOSTILE)

others = Topic("Others")
others.claim("findings", "x/x == 1", expect="conditional")
others.claim("näive.a+b:c", "exp(x) >= 1 + x", cited=HOSTILE)
others.claim("triangle", "norm(A + B) <= norm(A) + norm(B)", given=["A matrix(n, n)", "B matrix(n, n)"],
             using=rule("triangle", m="n"))
others.table(HOSTILE, rows="n", columns=[HOSTILE, "square"], printed={{2: "1.41 5"}}, reading=HOSTILE,
             compute=lambda column, n: n**2 if column == "square" else n**0.5,
             differs={{("square", 2): HOSTILE}})
others.plot("line", lambda axes: axes.plot([1, 2], [3, 4]), title=HOSTILE, caption=HOSTILE)
others.plot("cells", lambda axes, tables: axes.plot([c.computed for c in tables[0].cells]), tables=True)
"""


@pytest.fixture(scope="session")
def hostile():
    """The hostile text as a reader must see it."""
    return HOSTILE.replace("\n", " ")


@pytest.fixture(scope="session")
def reports(tmp_path_factory):
    """The folder that holds the script, audit.html and audit.md."""
    folder = tmp_path_factory.mktemp("report")
    (folder / "my sums.py").write_text(SCRIPT, encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        patch.setenv("OPENBLAS_NUM_THREADS", "1")
        for name in ("audit.html", "audit.md"):
            assert main(["report", "my sums.py", "--tables", "-o", name]) == 0
    return folder


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    """Where fontconfig finds the fonts, it sees only one, and that has no MATH table."""
    playwright = pytest.importorskip("playwright.sync_api", reason="the browser tests need Playwright")
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("the browser tests need chromium on the PATH")
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    arguments = ["--disable-background-networking", "--disable-component-update"] + ["--no-sandbox"] * as_root
    fonts = tmp_path_factory.mktemp("fonts")
    shutil.copy(Path(matplotlib.get_data_path(), "fonts", "ttf", "STIXGeneral.ttf"), fonts)
    (fonts / "fonts.conf").write_text(
        f"<fontconfig><dir>{fonts}</dir><cachedir>{fonts}</cachedir></fontconfig>"
    )
    environment = os.environ | {"FONTCONFIG_FILE": str(fonts / "fonts.conf")}
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium, args=arguments, env=environment)


@pytest.fixture
def browse(browser):
    """Opens a page, and fails the test on any request, console message, error or dialog."""
    noise, contexts = [], []

    def opened(path, width=1280, **options):
        address = path.as_uri()
        contexts.append(
            browser.new_context(viewport={"width": width, "height": 800}, offline=True, **options)
        )
        page = contexts[-1].new_page()
        page.on(
            "request", lambda request: request.url.startswith((address, "data:")) or noise.append(request)
        )
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda what: noise.append(what))
        page.goto(address)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert not noise
