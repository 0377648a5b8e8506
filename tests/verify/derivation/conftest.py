import pytest

import verify
from verify.derivation.search import derive_resolvent


@pytest.fixture
def derived():
    """The derivation for a claim's keys, in this process. It has to be proved."""

    def derive(**keys):
        derivation = derive_resolvent(verify.claim(**keys))
        assert derivation.verdict == "proved", derivation.reason
        return derivation

    return derive


@pytest.fixture
def compiled(derived):
    """The generated NumPy function for a claim's keys."""

    def compile_(**keys):
        module = {}
        exec(derived(**keys).export("numpy"), module)
        return module["resolvent"]

    return compile_
