"""A result as a file that stands alone: its certificate, or its derivation in plain SymPy."""

from __future__ import annotations

import json
from typing import Any

from verify.judging.finding_proofs import refutation_certificate
from verify.judging.results import Result
from verify.kernel.refusals import NotACertificate, Rejected
from verify.kernel.replay import replay
from verify.numeric.evidence import Counterexample
from verify.scripts.claims import Claim

FORMATS = ("json", "py", "ipynb")


class NothingToExport(Exception):
    """The result has no certificate, or none of the kind that is asked for."""


def exported(result: Result, kind: str) -> bytes:
    if result.refutation:
        return _refutation(result.claim, result.refutation, kind)
    if not result.recheck:
        raise NothingToExport(f"it is {result.standing}, so there is no proof to export")
    certificate = result.recheck.certificate()
    text = (
        certificate_text(certificate) if kind == "json" else derivation_text(certificate, result.claim, kind)
    )
    return text.encode()


def derivation_text(certificate: dict[str, Any], claim: Claim, kind: str) -> str:
    from verify.report.standalone.assembling import script_of  # only now: few commands need all this
    from verify.report.standalone.file_formats import notebook_file, python_file

    try:
        script = script_of(replay(certificate))
    except (NotACertificate, Rejected) as error:
        raise NothingToExport(f"the kernel cannot replay it together with its lemmas: {error}") from None
    return python_file(script, claim) if kind == "py" else notebook_file(script, claim)


def _refutation(claim: Claim, counterexample: Counterexample, kind: str) -> bytes:
    if kind != "json":
        raise NothingToExport("it is refuted, so it has no derivation; a .json takes its counterexample")
    try:
        return certificate_text(refutation_certificate(claim, counterexample)).encode()
    except Rejected as error:
        raise NothingToExport(f"the kernel cannot confirm its counterexample: {error}") from None


def certificate_text(certificate: dict[str, Any]) -> str:
    """JSON with a line for each step."""

    def laid_out(value: Any, key: str, indent: str) -> str:
        inner = indent + " "
        if isinstance(value, dict) and key in ("", "lemmas"):
            items = [f"{json.dumps(name)}: {laid_out(part, name, inner)}" for name, part in value.items()]
        elif isinstance(value, list) and value and key in ("given", "let", "steps", "lemmas"):
            items = [laid_out(part, key if key == "lemmas" else "one line", inner) for part in value]
        else:
            return json.dumps(value)
        opening, closing = "{}" if isinstance(value, dict) else "[]"
        return f"{opening}\n{inner}" + f",\n{inner}".join(items) + f"\n{indent}{closing}"

    return laid_out(certificate, "", "") + "\n"
