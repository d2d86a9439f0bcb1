"""The bundled audit's report is small enough to send by mail."""

import re
from base64 import b64decode

from verify.cli import main


def test_the_audits_report_is_under_four_megabytes_with_every_certificate(tmp_path):
    assert main(["report", "-o", str(report := tmp_path / "audit.html")]) == 0
    assert report.stat().st_size < 4_000_000
    page = report.read_text(encoding="utf-8")
    offered = dict(re.findall(r'download="([^"]*)" href="data:[^,]*,([^"]*)"', page))
    assert len(offered) >= page.count('data-verdict="proved"') > 100
    packed = min((name for name in offered if name.endswith(".json.gz")), key=lambda name: len(offered[name]))
    (tmp_path / packed).write_bytes(b64decode(offered[packed]))
    assert main(["recheck", str(tmp_path / packed)]) == 0
