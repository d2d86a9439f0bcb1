"""The paper's tables at their smaller sizes, and each figure that a finding or a remark quotes."""

import subprocess
import sys
from collections import Counter
from dataclasses import replace

import pytest

from verify import assert_holds
from verify.judging.cells import recompute, tables_of
from verify.scripts.loading import bundled_audit, load

SCRIPTS = sorted(bundled_audit().glob("experiments_*.py"))


@pytest.fixture(scope="module")
def audit():
    return load(SCRIPTS)


@pytest.fixture(scope="module")
def printed(audit):
    return {
        (table.name, cell.column, *dict(cell.point).values()): cell
        for table, _ in tables_of(audit)
        for cell in table.cells
    }


@pytest.fixture
def scripts(audit):
    with next(iter(audit.folders.values())).imports():
        import algorithms
        import experiments_admm
        import experiments_cd

        yield algorithms, experiments_cd, experiments_admm


def recomputed(audit, name, largest):
    """The rows of a table up to a size."""
    [topic] = [topic for topic in audit.topics if name in [table.name for table in topic.tables]]
    with pytest.MonkeyPatch.context() as patch:
        small = [
            replace(
                t, cells=tuple(cell for cell in t.cells if dict(cell.point)["n"] <= largest), measure=None
            )
            for t in topic.tables
        ]
        patch.setattr(topic, "tables", small)
        [result] = recompute(audit, name)
    return {(cell.cell.column, *dict(cell.cell.point).values()): cell for cell in result.cells}


def said(audit, where):
    texts = [f.finding.why for f in audit.findings if f.where == where]
    return " ".join(texts + [remark.text for remark in audit.remarks if remark.where == where])


def test_every_cell_of_tables_3_to_9_is_recorded(printed):
    sizes = Counter(key[0] for key in printed)
    assert sizes == {f"Table {k}": size for k, size in enumerate([18, 24, 90, 12, 12, 15, 18], 3)}
    assert Counter(cell.expect for cell in printed.values()) == {
        "reproduced": 118,
        "differs": 14,
        "underdetermined": 57,
    }


def test_loading_the_scripts_imports_no_numpy():
    code = "import sys, verify.scripts.loading as s; s.load(sys.argv[1:]); print({'numpy', 'scipy'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code, *SCRIPTS], text=True) == "set()\n"


@pytest.mark.parametrize(("name", "cells"), [("Table 3", 12), ("Table 4", 16)])
def test_the_counts_of_cd_are_reproduced_within_a_narrow_spread(audit, name, cells):
    results = recomputed(audit, name, 200).values()
    assert [result.status for result in results] == ["reproduced"] * cells
    assert all(result.spread[1] < 1.3 * result.spread[0] and not result.failed_runs for result in results)


def test_the_misprints_of_table_5_are_found(audit):
    results, finding = recomputed(audit, "Table 5", 100), said(audit, "Table 5")
    assert all(result.as_expected for result in results.values())
    wrong = {key: r for key, r in results.items() if r.status == "differs" and "/" not in key[0]}
    assert list(wrong) == [("R-CD", 20, 0.8), ("C-CD", 100, 0.8)]
    for result in wrong.values():
        assert f"is {result.computed:.1e}, not {result.cell.printed.text}".replace("e-0", "e-") in finding
    assert f"41.2 should be {results['RP-CD/GBS-CD', 20, 0.99].computed:.1f}" in finding


def test_the_other_ratios_of_table_5_are_quotients_of_printed_values(printed, scripts):
    _, cd, _ = scripts
    explained = Counter()
    for (_, column, *point), cell in printed.items():
        if cell.expect == "differs" and "/" in column:
            numerator = float(printed["Table 5", column.split("/")[0], *point].printed.value)
            quotients = (numerator / float(f"{cd.rate('GBS-CD', *point):.{digits}e}") for digits in (1, 2))
            fits = any(abs(quotient - cell.printed.value) < 0.1 for quotient in quotients)
            assert fits == (cell.why in (cd.ROUNDED, cd.INHERITED)), cell
            explained[cell.why] += fits
    assert (explained[cd.ROUNDED], explained[cd.INHERITED]) == (9, 2)


def test_the_slips_in_the_text(audit, printed):
    def value(*key):
        return float(printed[key].printed.value)

    assert value("Table 4", "GBS-CD/R-CD", 600) == 17360 != value("Table 4", "GBS-CD/R-CD", 100)
    quotient = value("Table 4", "GBS-CD/GD", 600) / value("Table 4", "GBS-CD/GD", 100)
    assert f"51.6/8.7 is {quotient:.2f}" in said(audit, "Section 6")
    for method in ("GBS-ADMM", "sGS-ADMM"):
        implied = value("Table 8", method, 100) / value("Table 8", f"{method}/RP-ADMM", 100)
        assert f"imply {implied:.0f} epochs" in said(audit, "Table 8")


@pytest.mark.parametrize("name", ["Table 6", "Table 8"])
def test_the_literal_reading_of_admm_gives_other_counts_and_the_same_conclusion(audit, name):
    results = recomputed(audit, name, 100)
    assert {(result.status, result.agrees) for result in results.values()} == {("underdetermined", False)}
    assert (
        min(results[m, 100].computed for m in ("GBS-ADMM", "sGS-ADMM"))
        > 30 * results["RP-ADMM", 100].computed
    )


def test_the_counts_of_table_9_depend_on_the_matrix_by_orders_of_magnitude(audit):
    results = recomputed(audit, "Table 9", 25).values()
    assert [result.spread[1] > 100 * result.spread[0] for result in results] == [True] * 6


def test_the_gap_of_conjecture_7_1(audit, scripts):
    *_, admm = scripts
    for n in (100, 200, 400):
        assert f"is {admm.rate_gap('sGS-ADMM', n) / n**2:.2f}·n² times" in said(audit, "Conjecture 7.1")


@pytest.mark.parametrize(
    ("claim", "matrix", "name"),
    [
        ("gd-rate", "M_GD", "GD"),
        ("r-cd-rate", "M_R", "R-CD"),
        ("rp-cd-rate-general", "M_RP", "RP-CD"),
        ("gap-to-gd", "M_sGS", "sGS-CD"),
        ("gbs-admm-converges", "M_corrected", "GBS-ADMM"),
        ("gbs-admm-converges-printed", "M_printed", "as printed"),
    ],
)
def test_the_claims_speak_of_the_matrices_of_the_algorithms(audit, scripts, claim, matrix, name):
    algorithms, cd, admm = scripts
    method = (algorithms.DESCENT | algorithms.ADMM | {"as printed": algorithms.GBS_ADMM_AS_PRINTED})[name]
    Q = algorithms.worst_case(3, 0.3)
    M = method.update_matrix(algorithms.Quadratic(Q) if name in algorithms.DESCENT else admm.problem_of(Q))
    entries = ", ".join(f"[{', '.join(f'{entry:.12f}' for entry in row)}]" for row in M)
    definitions = [given for given in audit.claim(claim).given if ":=" in given]
    assert_holds(f"frobenius({matrix} - [{entries}]) < 1/10^10", [*definitions, "n := 3", "c := 3/10"])
