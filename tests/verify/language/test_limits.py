import pickle
import tracemalloc

import pytest

import verify
from numerics.errors import InputError
from verify.language.limits import MAX_DEPTH, MAX_FILE_BYTES, MAX_NESTING
from verify.language.printing import formula
from verify.language.terms import subterms

BEYOND = {
    "tower": "9^9^9^9",
    "tower of irrationals": "pi^pi^pi^pi^pi",
    "tower behind functions": "2^max(sqrt(9^9^3), 1)",
    "exponent behind exp": "2^exp(exp(9))",
    "powers of powers": "((9^999)^999)^999",
    "degree": "((t + 1)^999)^999",
    "superscript": "t⁹⁹⁹⁹⁹⁹⁹⁹⁹",
    "operator power": "A^1000",
    "powers of operator powers": "((A^32)^32)^32",
    "decimal exponent": "1e999999999",
    "small decimal": "1e-999999999",
    "digits": "9" * 5000,
    "digits of the exponent": "1e" + "9" * 5000,
    "brackets": "(" * 5000 + "t" + ")" * 5000,
    "signs": "-" * 5000 + "t",
    "negations": "not " * 4000 + "t > 0",
    "roots": "√" * 5000 + "t",
    "exponents": "t^" * 5000 + "t",
    "product": "t*" * 5000 + "t",
    "length": "t + " * 100_000 + "t",
}


@pytest.mark.parametrize("text", BEYOND.values(), ids=BEYOND)
def test_an_expression_beyond_a_limit_is_refused_briefly(parse, text):
    with pytest.raises(InputError, match="limit of") as error:
        parse(text)
    assert len(str(error.value)) < 400


@pytest.mark.parametrize(
    ("first", "step"), [("9", "9^{0}"), ("9", "{0}*{0}"), ("t", "{0}*{0}"), ("t", "sin({0})")]
)
def test_definitions_do_not_hide_growth(first, step):
    steps = [f"a{n + 1} = " + step.format(f"a{n}") for n in range(200)]
    with pytest.raises(InputError, match=r"key 'let', entry \d+.*limit of"):
        verify.claim(dim=1, scalars=["t"], let=[f"a0 = {first}", *steps], statement="a200 > 0")


def test_a_definition_used_twice_is_stored_and_printed_once():
    steps = [f"a{n + 1} = a{n} + a{n}" for n in range(45)]
    claim = verify.claim(dim=1, scalars=["a0"], let=steps, statement="a45 > 0")
    assert len(list(subterms(claim.statement))) < 100
    assert formula(claim.statement).text == "a45 > 0"


@pytest.mark.parametrize(
    "text",
    [
        "1 + sin(" * (MAX_NESTING - 1) + "t" + ")" * (MAX_NESTING - 1),
        "(" * MAX_NESTING + "t" + ")" * MAX_NESTING,
        "t*" * (MAX_DEPTH - 1) + "t",
        " - ".join(["t"] * 2000),
        "1e3000/3^1000 + 1e-3000*t^1000",
    ],
    ids=["calls", "brackets", "product", "sum", "numbers"],
)
def test_what_is_just_within_the_limits_can_be_printed_and_sent_to_a_worker(parse, text):
    term = parse(text)
    assert formula(pickle.loads(pickle.dumps(term))) == formula(term)


@pytest.mark.parametrize("dim", ["1001", "1e999999999", '"' + "9" * 5000 + '"'], ids=len)
def test_dimension(tmp_path, dim):
    path = tmp_path / "wide.toml"
    path.write_text(f'[[claim]]\ndim = {dim}\nstatement = "1 > 0"')
    with pytest.raises(InputError, match="key 'dim': over the limit of 1000"):
        verify.read_claims(path)


def test_file_size(tmp_path):
    path = tmp_path / "long.toml"
    path.write_text("#" * (MAX_FILE_BYTES + 1))
    with pytest.raises(InputError, match="limit"):
        verify.read_claims(path)


def test_ten_times_the_claims_take_ten_times_the_memory_at_most(tmp_path):
    def peak(count):
        path = tmp_path / "many.toml"
        path.write_text('[[claim]]\ndim = 1\nscalars = ["t"]\nstatement = "t < t + 1"\n' * count)
        tracemalloc.start()
        try:
            assert len(verify.read_claims(path)) == count
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(1)  # builds the parser
    assert peak(600) < 11 * peak(60)
