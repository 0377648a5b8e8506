"""Which explanation a proved claim gets, and what a plain check is spared."""

import subprocess
import sys

import verify

KEYS = {"dim": 1, "scalars": ["t"], "assume": ["t > 0"], "function": "t*x^2"}


def first_words(claim, **options):
    outcome = verify.check(claim, **options)
    assert outcome.verdict == "proved"
    return [step.text for step in outcome.explanation]


def test_the_proof_in_full_is_given_on_request():
    claim = verify.claim(**KEYS, resolvent="x/(1 + 2*t)")
    assert first_words(claim, explain=True)[0] == "Assume:"
    assert first_words(claim)[0].startswith("Let u be the formula")


def test_without_a_certificate_the_outline_stays():
    claim = verify.claim(dim=1, scalars=["a", "b"], assume=["a > 0"], statement="a^b > 0")
    note, *outline = first_words(claim, explain=True)
    assert "outline" in note and outline == first_words(claim)


def test_a_refutation_is_left_as_it_is():
    outcome = verify.check(verify.claim(**KEYS, resolvent="x"), explain=True)
    assert outcome.verdict == "refuted" and "outline" not in str(outcome)


def test_the_file_for_coq_needs_no_second_search(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))  # Without Coq, the file is written unchecked.
    claim = verify.claim(**KEYS, name="ridge", resolvent="x/(1 + 2*t)")
    verify.check(claim, formal=tmp_path / "alone")
    monkeypatch.delattr("verify.formal.proving.written")
    assert first_words(claim, explain=True, formal=tmp_path / "both")[0] == "Assume:"
    assert (tmp_path / "both/ridge.v").read_bytes() == (tmp_path / "alone/ridge.v").read_bytes()


def test_a_plain_check_loads_no_second_search():
    program = (
        "import sys, verify; verify.check(verify.claim(dim=1, statement='1 > 0'));"
        "sys.exit(any(m.startswith(('verify.explaining', 'verify.formal')) for m in sys.modules))"
    )
    assert subprocess.run([sys.executable, "-c", program], timeout=120).returncode == 0
