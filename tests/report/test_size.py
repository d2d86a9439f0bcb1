"""A report packs its long certificates, to be small enough for mail. `.ci/run` weighs that of the whole audit."""

import re
from base64 import b64decode
from pathlib import Path

from verify.cli import main

SCRIPT = Path(__file__).parents[2] / "proofs/worst_case.py"


def test_a_long_certificate_is_offered_packed_and_is_accepted(tmp_path):
    assert main(["report", str(SCRIPT), "-o", str(report := tmp_path / "audit.html")]) == 0
    page = report.read_text(encoding="utf-8")
    offered = dict(re.findall(r'download="([^"]*)" href="data:[^,]*,([^"]*)"', page))
    assert len(offered) >= page.count('data-verdict="proved"') > 0
    packed = min((name for name in offered if name.endswith(".json.gz")), key=lambda name: len(offered[name]))
    (tmp_path / packed).write_bytes(b64decode(offered[packed]))
    assert main(["recheck", str(tmp_path / packed)]) == 0
