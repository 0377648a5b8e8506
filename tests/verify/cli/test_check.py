import json
from fractions import Fraction

import pytest

CLAIM = '[[claim]]\nname = "{}"\ndim = 1\nscalars = ["t"]\nassume = ["{}"]\nstatement = "{}"\n'
TRUE = CLAIM.format("true", "t > 1", "t² > t")
FALSE = CLAIM.format("false", "t > 0", "t² ≥ t")
VACUOUS = CLAIM.format("empty", "t² < 0", "t = 7")


@pytest.fixture
def check(run_command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def check_text(text, *options):
        (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
        return run_command("check", "mine.toml", *options)

    return check_text


@pytest.mark.parametrize(
    ("text", "options", "code", "total"),
    [
        (TRUE, [], 0, "1 proved"),
        (TRUE + FALSE, [], 1, "1 proved, 1 refuted"),
        (VACUOUS, [], 1, "1 vacuous"),
        (TRUE, ["--timeout", "1e-5"], 3, "1 undecided"),
    ],
    ids=["proved", "refuted", "vacuous", "undecided"],
)
def test_the_exit_code_follows_the_verdicts(check, text, options, code, total):
    run = check(text, *options)
    assert (run.code, run.out.splitlines()[-1], run.err) == (code, total, "")


def test_json_is_all_that_is_printed(check, tmp_path):
    (tmp_path / "more.toml").write_text(FALSE, encoding="utf-8")
    run = check(TRUE, "more.toml", "--json", "--explain", "--html", "page.html")
    proved, refuted = json.loads(run.out)["claims"]
    assert (proved["name"], proved["verdict"], proved["counterexample"]) == ("true", "proved", None)
    assert proved["method"] and proved["seconds"] > 0 and proved["explanation"]
    assert (refuted["verdict"], refuted["file"]) == ("refuted", "more.toml")
    assert 0 < Fraction(refuted["counterexample"]["t"]) < 1
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert page.index('class="entry refuted"') < page.index('class="entry proved"')


def test_explain_adds_the_proof(check):
    assert len(check(TRUE).out.splitlines()) == 3 < len(check(TRUE, "--explain").out.splitlines())


def test_a_name_cannot_steer_the_terminal(check):
    run = check(TRUE.replace("true", r"[red]a[/] :smile: \u001b[2J\u202e\nproved"))
    assert run.out.startswith(r"proved     [red]a[/] :smile: \x1b[2J\u202e proved  (")


def test_a_file_never_runs_code(check, tmp_path):
    run = check(CLAIM.format("code", "t > 0", "open('made', 'w') = 0"))
    assert run.code == 2
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("", [], "mine.toml: no claim found"),
        (
            TRUE + TRUE.replace("t² > t", "1/2t > 0"),
            [],
            "claim 2 ('true'): key 'statement': column",
        ),
        (TRUE, ["absent.toml"], "absent.toml: cannot be read"),
        (TRUE, ["--timeout", "0"], "positive number"),
        (TRUE, ["--html", "absent/page.html"], "existing folder"),
        (TRUE, ["--html", "other.toml"], "would overwrite"),
    ],
    ids=["empty", "ambiguous", "missing", "timeout", "folder", "overwrite"],
)
def test_bad_input_is_named_before_any_claim_is_checked(check, text, options, cause):
    run = check(text, *options)
    assert (run.code, run.out) == (2, "")
    assert run.err.startswith("error: ") and cause in run.err
