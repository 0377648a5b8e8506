import pytest

from verify.language.expressions import parse_term
from verify.language.terms import Sort, name

NAMES = {
    word: name(word, sort)
    for sort, words in {
        Sort.SCALAR: "a b t lambda μ t1",
        Sort.VECTOR: "x y",
        Sort.OPERATOR: "A B",
    }.items()
    for word in words.split()
}


def _shape(term):
    if term.head in ("name", "let", "number"):
        return str(term.value)
    parts = [*map(_shape, term.args), *([str(term.value)] if term.head == "entry" else [])]
    return f"({term.head} {' '.join(parts)})" if parts else term.head


@pytest.fixture(scope="session")
def parse():
    """Parse with numbers a, b, t, lambda, μ, t1, vectors x, y and operators A, B."""
    return lambda text, sort=None, dim=2: parse_term(text, sort, dim=dim, names=NAMES)


@pytest.fixture(scope="session")
def shape():
    """A term as an S-expression, which owes nothing to the printers."""
    return _shape
