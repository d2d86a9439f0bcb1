"""What the kernel said of a proof, in each form of output."""

import re
from base64 import b64decode
from dataclasses import replace

import pytest

from verify import check
from verify.judging.results import Run
from verify.kernel.certificates import parsed
from verify.kernel.replay import replay
from verify.report.claim_text import result_text
from verify.report.document import Document
from verify.report.html import report_html
from verify.report.layout import Page
from verify.report.markdown import report_markdown
from verify.report.notebook import result_markdown
from verify.report.terminal import write_run
from verify.scripts.loading import Audit
from verify.scripts.topic import Topic


@pytest.fixture(scope="module")
def whole():
    topic = Topic("Squares")
    claim = topic.claim("square", "x^2 + 1 >= 2*x", given="x < 77")
    return topic, replace(check(claim), claim=claim)


@pytest.fixture(scope="module")
def holed(whole):
    topic, result = whole
    recheck = replace(result.recheck, holes=("x < 88",), unused=())
    return topic, replace(result, recheck=recheck, steps=("x < 88: HOLE, on trust", *result.steps))


def run_of(topic, result):
    return Run(Audit((topic,), (result.claim,), (), ()), (result,))


def run_text(run):
    write_run(page := Page(), run)
    return str(page)


OUTPUTS = {
    "terminal": lambda run: result_text(run.results[0]),
    "notebook": lambda run: result_markdown(run.results[0]),
    "markdown": lambda run: report_markdown(Document(run), "plots"),
    "html": lambda run: report_html(Document(run)),
}


@pytest.mark.parametrize("output", OUTPUTS.values(), ids=OUTPUTS)
def test_a_whole_proof_and_its_unused_given(whole, output):
    text = output(run_of(*whole))
    assert "rechecked, with no hole" in text and "not rechecked" not in text
    assert re.search(r"(?m)^(  unused|- \*\*Unused|<dt>Unused).*77", text)


@pytest.mark.parametrize("output", OUTPUTS.values(), ids=OUTPUTS)
def test_a_proof_with_a_hole(holed, output):
    text = output(run_of(*holed))
    assert "not rechecked: 1 step" in text and "rechecked, with no hole" not in text
    assert re.search(r"(?m)^(  holes|- \*\*Holes|<dt>Holes).*88", text)
    assert not re.search(r"(?m)^(  unused|- \*\*Unused|<dt>Unused)", text)


@pytest.mark.parametrize("output", [run_text, OUTPUTS["markdown"], OUTPUTS["html"]])
def test_a_run_counts_its_rechecked_proofs(whole, holed, output):
    assert "The kernel rechecked 1 of 1 proof with no hole." in output(run_of(*whole))
    assert "The kernel rechecked 0 of 1 proof with no hole." in output(run_of(*holed))


def test_the_page_marks_a_hole_among_the_steps(holed):
    assert report_html(Document(run_of(*holed))).count('class="step hole"') == 1


def test_the_page_holds_the_certificate(whole):
    page = report_html(Document(run_of(*whole)))
    [content] = re.findall(r'download="square.json" href="data:application/json;base64,([^"]*)"', page)
    accepted = replay(parsed(b64decode(content)))
    assert (accepted.claim.part.statement, accepted.holes) == ("x^2 + 1 >= 2*x", [])


def test_a_word_in_a_step_does_not_bring_in_a_definition():
    result = check("x^2 >= 0", ["a := 2*x", "b := 3*x", "d := 4*x"])
    steps = ("(b) d >= 0: by a sum of squares, at b = 1",)
    text = result_text(replace(result, steps=steps))
    assert "d := 4*x" in text and "a := " not in text and "b := " not in text and "unused" not in text


def test_a_long_step_breaks_before_its_reason(whole):
    step = " + ".join("x" * 25) + " >= 0: by the reason, which is long enough to need a line of its own"
    lines = result_text(replace(whole[1], steps=(step,))).splitlines()
    assert lines[lines.index("Proof") + 2].strip().startswith("by the reason,")
