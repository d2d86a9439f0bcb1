"""Every speed target, side by side in one run: `python benchmarks/speed.py [PART …]`. Needs Linux or macOS."""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Container
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import median

ROOT = Path(__file__).parent.parent
VERIFY = (str(Path(sys.executable).with_name("verify")),)
_BYTES_PER_RSS_UNIT = 1 if sys.platform == "darwin" else 1024
_EXPORT_ALL = """
import json, pathlib, sys
from verify import load
from verify.judging.runner import run_audit
for result in run_audit(load()).results:
    if result.recheck:
        pathlib.Path(sys.argv[1], f"{result.claim.id}.json").write_text(json.dumps(result.recheck.certificate()))
"""
# True claims that no method proves, one of each subject. Each has its givens after it.
_OUT_OF_REACH = (
    ("floor(floor(x)/n) == floor(x/n)", "n integer", "n >= 1"),
    ("sqrt(1 + 48*a/(b + c)) + sqrt(1 + 48*b/(c + a)) + sqrt(1 + 48*c/(a + b)) >= 15", "a, b, c > 0"),
    ("prod(1 + 1/2^k, k, 1, n) < 5/2", "n >= 1"),
    ("sum(1/(k^2*binomial(2*k, k)), k, 1, oo) == pi^2/18",),
    ("integral(t^(a - 1)*(1 - t)^(b - 1), t, 0, 1) == gamma(a)*gamma(b)/gamma(a + b)", "a, b >= 1"),
    ("det(A + B)^(1/n) >= det(A)^(1/n) + det(B)^(1/n)", "A, B matrix(n, n)", "A, B positive definite"),
    ("norm(hadamard(A, B)) <= norm(A)*norm(B)", "A, B matrix(n, n)"),
    ("E[X]*E[X^3] >= E[X^2]^2", "X random", "X > 0"),
)


@dataclass(frozen=True)
class Measured:
    seconds: float
    megabytes: float  # of the largest process
    output: str


def measure(*command: str, repeats: int = 1, codes: Container[int] = (0,)) -> Measured:
    """The whole process, by the wall clock; the median of several runs."""
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile() as output:
            started = time.perf_counter()
            process = subprocess.Popen(command, stdout=output, cwd=ROOT)
            _, status, usage = os.wait4(process.pid, 0)
            seconds = time.perf_counter() - started
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode not in codes:
                raise SystemExit(f"{' '.join(command)} ended with exit code {process.returncode}")
            output.seek(0)
            runs.append(
                Measured(seconds, usage.ru_maxrss * _BYTES_PER_RSS_UNIT / 1e6, output.read().decode())
            )
    return sorted(runs, key=lambda run: run.seconds)[repeats // 2]


def row(work: str, figure: str, target: str = "", met: bool = True) -> None:
    print(f"{work:46} {figure:44} {target}{'' if met else '  MISSED'}", flush=True)


@cache
def unit() -> float:
    seconds = measure(sys.executable, "-c", "import sympy", repeats=9).seconds
    row("import sympy", f"{seconds:.2f} s")
    return seconds


def start() -> None:
    for arguments, most in ((["--help"], 0.5), (["check", "(x + y)^2 == x^2 + 2*x*y + y^2"], 2)):
        times = (seconds := measure(*VERIFY, *arguments, repeats=9).seconds) / unit()
        row(f"verify {arguments[0]}", f"{seconds:.2f} s, {times:.2f}×", f"at most {most}×", times <= most)


@cache
def _audit() -> Measured:
    return measure(*VERIFY, "run", "--json", "--jobs", "2")


def audit() -> None:
    run, times = _audit(), _audit().seconds / unit()
    met = times <= 45 and 3 * run.megabytes < 1000
    figure = f"{run.seconds:.1f} s, {times:.0f}×, {run.megabytes:.0f} MB a process"
    row("verify run", figure, "at most 45×, under 1 GB", met)


def recheck() -> None:
    with tempfile.TemporaryDirectory() as folder:
        measure(sys.executable, "-c", _EXPORT_ALL, folder)
        files = sorted(map(str, Path(folder).iterdir()))
        times = (seconds := measure(*VERIFY, "recheck", *files, codes=(0, 3)).seconds) / unit()
    row(
        f"verify recheck, {len(files)} certificates",
        f"{seconds:.1f} s, {times:.0f}×",
        "at most 20×",
        times <= 20,
    )


def checked() -> None:
    for statement, *given in _OUT_OF_REACH:
        options = [word for text in given for word in ("--given", text)]
        run = measure(*VERIFY, "check", statement, *options, "--json", codes=(0, 1, 3))
        times, verdict = run.seconds / unit(), json.loads(run.output)["claims"][0]["verdict"]
        row(
            f"  {statement[:43]}", f"{verdict}, {run.seconds:.1f} s, {times:.0f}×", "at most 10×", times <= 10
        )


def load() -> None:
    def content(run: Measured) -> object:
        return [claim | {"seconds": 0} for claim in json.loads(run.output)["claims"]]

    alone = measure(*VERIFY, "run", "--json", "--jobs", "1")
    busy = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(2)]
    try:
        crowded = measure(*VERIFY, "run", "--json", "--jobs", "2")
    finally:
        for process in busy:
            process.kill()
            process.wait()
    for name, run in (("with --jobs 1", alone), ("beside two busy processes", crowded)):
        same = content(run) == content(_audit())
        row(
            f"verify run {name}",
            f"{run.seconds:.1f} s, {'the same' if same else 'other'} JSON",
            "the same",
            same,
        )


def general() -> None:
    import claims

    cases = claims.tested_cases()
    outcomes = claims.ours(cases)
    met = median(seconds for _, seconds in outcomes) < 0.5
    row(
        "the tests' true claims", claims.summary(zip(cases, outcomes, strict=True)), "median under 0.5 s", met
    )
    row("  plain SymPy and z3", claims.summary(zip(cases, claims.plain(cases), strict=True)))


def _plain_mpmath_norm(n: int) -> float:
    import mpmath

    started = time.perf_counter()
    with mpmath.workdps(50):
        q = mpmath.eye(n) / 2 + mpmath.ones(n) / 2
        gamma = mpmath.matrix([[q[i, j] * (j <= i) for j in range(n)] for i in range(n)])
        max(mpmath.eigsy(gamma.T * q**-1 * gamma, eigvals_only=True))
    return time.perf_counter() - started


def dense() -> None:
    import verify
    from verify.scripts.loading import load as load_audit

    claim = load_audit().claim("gbs-constant")

    def seconds(n: int) -> float:
        started = time.perf_counter()
        verify.sweep(claim, over={"n": [n], "c": "1/2"}, digits=50)
        return time.perf_counter() - started

    seconds(20)  # the imports are not what is compared
    ours, plain, large = seconds(60), _plain_mpmath_norm(60), seconds(200)
    figure = f"{ours:.2f} s, mpmath {plain:.2f} s, {plain / ours:.0f}× faster"
    row("the dense norm at 50 digits, n = 60", figure, "at least 10× faster", plain >= 10 * ours)
    row("the same, n = 200", f"{large:.1f} s", "at most 10 s", large <= 10)


def scaling() -> None:
    def run(count: int) -> Measured:
        with tempfile.TemporaryDirectory() as folder:
            script = Path(folder, "squares.py")
            script.write_text(
                "from verify import Topic\ntopic = Topic('Squares')\n"
                f"for k in range({count}):\n"
                "    topic.claim(f'square-{k}', f'(x + {k})^2 == x^2 + {2 * k}*x + {k * k}')\n"
            )
            return measure(*VERIFY, "run", str(script))

    def sweep(count: int) -> Measured:
        return measure(
            *VERIFY, "sweep", "step-35c", "--over", f"n=2..{count + 1}", "--over", "c=1/2", "--json"
        )

    def paper(count: int) -> Measured:
        section = (
            "\\section{Part}\nLet $u, v \\in \\mathbb{R}^n$ and $w = u + K v$. Then\n"
            "\\[ \\|w\\|^2 = \\|u\\|^2 + 2 \\cdot K u^T v + K^2 \\|v\\|^2 \\ge 2 \\cdot K u^T v . \\]\n"
        )
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "paper.tex")
            source.write_text("".join(section.replace("K", str(k + 2)) for k in range(count)))
            return measure(*VERIFY, "scan", str(source))

    def certificate(count: int) -> Measured:
        facts = [f"(x + {k})^2 == x^2 + {2 * k}*x + {k * k}" for k in range(count)]
        steps = [{"fact": fact, "kind": "identity"} for fact in (*facts, "x == x")]
        steps.append({"fact": "x defined", "kind": "defined"})
        steps.append({"fact": "x == x", "kind": "claim", "uses": [count + 1, count + 2]})
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "long.json")
            file.write_text(
                json.dumps({"format": 1, "id": "long", "statement": "x == x", "given": [], "steps": steps})
            )
            return measure(*VERIFY, "recheck", str(file))

    for name, work, count in (
        ("claims in a run", run, 100),
        ("points in a sweep", sweep, 1000),
        ("sections in a paper", paper, 30),
        ("steps in a certificate", certificate, 500),
    ):
        small, large = work(count), work(10 * count)
        times = large.seconds / small.seconds
        figure = f"{times:.1f}× the time, {small.megabytes:.0f} to {large.megabytes:.0f} MB"
        row(f"{count} to {10 * count} {name}", figure, "at most 12×", times <= 12)


def tables() -> None:
    first = measure(*VERIFY, "tables", "-k", "coordinate descent").seconds
    row("verify tables, Tables 3 to 5", f"{first:.0f} s", "at most 30 s", first <= 30)
    run = measure(*VERIFY, "tables")
    met = run.seconds <= 180 and run.megabytes < 1000
    row("verify tables", f"{run.seconds:.0f} s, {run.megabytes:.0f} MB", "at most 3 minutes, under 1 GB", met)


def tests() -> None:
    subprocess.run(["make", "--silent", "dev"], cwd=ROOT, check=True)
    run = measure("make", "--silent", "test")
    row("make test", f"{run.seconds:.0f} s", "at most 5 minutes", run.seconds <= 300)


# A child's peak memory starts at its parent's, so the parts that import libraries here come last.
PARTS: dict[str, Callable[[], None]] = {
    part.__name__: part
    for part in (start, audit, recheck, checked, load, scaling, tables, tests, dense, general)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(PARTS)}; all by default")
    names = parser.parse_args().parts or list(PARTS)
    if unknown := set(names) - set(PARTS):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    for name in sorted(names, key=list(PARTS).index):
        PARTS[name]()


if __name__ == "__main__":
    main()
