import pytest

SOFT = """
[[claim]]
name = "soft threshold"
dim = 1
scalars = ["λ"]
assume = ["λ > 0"]
function = "λ*abs(x)"
resolvent = "not even ( an expression"
"""
QUINTIC = '[[claim]]\nname = "sixth \\u001b[2J power"\ndim = 1\nfunction = "x^6"\n'
VACUOUS = '[[claim]]\ndim = 1\nscalars = ["t"]\nassume = ["t < t"]\nfunction = "t*x"\n'
STATEMENT = '[[claim]]\ndim = 1\nstatement = "1 < 2"\n'


@pytest.fixture
def derive(run_command, tmp_path):
    def run(text, *options):
        path = tmp_path / "claims.toml"
        path.write_text(text, encoding="utf-8")
        return run_command("derive", path, "--timeout", 300, *options)

    return run


def test_text_shows_the_formula_and_leaves_statements_out(derive):
    result = derive(SOFT + STATEMENT)
    assert result.code == 0
    assert "prox(x) = sign(x)*max(abs(x) - λ, 0)" in result.out
    assert "1 left out" in result.err


def test_check_proves_the_toml(derive, run_command, tmp_path):
    path = tmp_path / "derived.toml"
    path.write_text(derive(SOFT, "--format", "toml").out, encoding="utf-8")
    assert run_command("check", path, "--timeout", 300).code == 0


@pytest.mark.parametrize(
    ("text", "names"),
    [(SOFT, ["resolvent"]), (SOFT * 2, ["resolvent_soft_threshold", "resolvent_soft_threshold_"])],
)
def test_numpy_has_a_function_for_each_claim(derive, text, names):
    module = {}
    exec(derive(text, "--format", "numpy").out, module)
    assert [module[name](-3, λ=1) for name in names] == [-2] * len(names)


@pytest.mark.parametrize("format", ["text", "toml", "latex", "numpy"])
def test_an_undecided_claim_is_reported_and_the_others_go_on(derive, format):
    result = derive(QUINTIC + SOFT, "--format", format)
    assert result.code == 3
    assert "soft threshold" in result.out
    assert ("sixth" in result.out) == (format == "text")
    assert "No closed form" in result.out + result.err
    assert "\x1b" not in result.out + result.err


def test_vacuous_assumptions_exit_with_1(derive):
    result = derive(VACUOUS, "--format", "toml")
    assert (result.code, result.out) == (1, "")


def test_the_time_limit_exits_with_3(derive):
    result = derive(SOFT, "--timeout", 0.001)
    assert result.code == 3
    assert "time limit" in result.out


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (STATEMENT, [], "nothing to derive"),
        (SOFT.replace("abs(x)", "abs(y)"), [], "key 'function'"),
        (SOFT, ["--timeout", 0], "timeout"),
        (SOFT, ["--format", "julia"], "julia"),
    ],
)
def test_bad_input_exits_with_2(derive, text, options, cause):
    result = derive(text, *options)
    assert (result.code, result.out) == (2, "")
    assert cause in result.err
