import pytest

import verify
from numerics import InputError

CITED = 'cites = "a theorem"'


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ('dim = 1\nstatment = "1 = 1"', "did you mean 'statement'"),
        ('dim = 1\nstatement = "1 = y"', "key 'statement': column 5"),
        ('dim = 1\nfunction = "x^2"', "'resolvent' is missing"),
        ('in = "nowhere"', "there is no setting 'nowhere'"),
        ('uses = "Lemma 1"', "there is no earlier statement 'Lemma 1'"),
        ("uses = []", "the id of an earlier statement"),
        ('cites = ""', "key 'cites': expected text"),
        (CITED + '\nverdict = "proved"', "unknown key 'verdict'"),
        ('measure = "os.system"\ndigits = 5', "there is no measure 'os.system'"),
        ('measure = "m"', "key 'digits'"),
        ('dim = 1\nstatement = "1 = 1"\nderive = true', "has a 'resolvent'"),
        ('dim = 1\nstatement = "1 = 1"\ncounterexample = {}', "needs values"),
        ('dim = 1\nstatement = "1 = 1"\ncounterexample = { t = 1 }', "does not use 't'"),
    ],
)
def test_a_bad_part_is_refused_with_its_place(ledger_of, statement, part, message):
    with pytest.raises(InputError, match=r"ledger\.toml: statement 'Lemma 1': part 2: ") as refusal:
        ledger_of(statement("Lemma 1", CITED, part))
    assert message in str(refusal.value)


def test_a_bad_statement_is_refused(ledger_of, statement):
    cases = {
        "at least one 'part'": statement("Lemma 1"),
        "this id is taken": 2 * statement("Lemma 1", CITED),
        "needs a 'correction'": statement("Lemma 1", CITED, verdict="refuted"),
        "did you mean 'proved'": statement("Lemma 1", CITED, verdict="proven"),
        "lacks its closing": statement("Lemma 1", CITED).replace("Text.", "$x"),
        "needs TOML files": "",
    }
    for message, text in cases.items():
        with pytest.raises(InputError, match=message):
            ledger_of(text)


def test_settings_add_up_and_unused_definitions_are_dropped(ledger_of, statement):
    settings = """
        [setting.base]
        dim = 1
        scalars = "s"
        let = ["double = 2*s", "unused = 3*s"]
        statement = "s = 0"
        [setting.more]
        in = "base"
        assume = ["s > 0"]
    """
    part = 'in = "more"\nscalars = ["t"]\nassume = ["t > s"]\nstatement = "2*t > double"'
    claim = ledger_of(settings + statement("Lemma 1", part)).statements[0].parts[0].check.claim
    expected = verify.claim(
        dim=1,
        scalars=["s", "t"],
        let=["double = 2*s"],
        assume=["s > 0", "t > s"],
        statement="2*t > double",
    )
    assert str(claim) == str(expected)


@pytest.mark.parametrize(
    ("pattern", "ids"),
    [
        ("2.1", ["Lemma 2.1"]),
        ("example2.11", ["Example 2.11(i)", "Example 2.11(ii)"]),
        ("2.11(i)", ["Example 2.11(i)"]),
        ("1", ["Algorithm 1"]),
        ("2", ["Lemma 2.1", "Example 2.11(i)", "Example 2.11(ii)"]),
    ],
)
def test_selection_respects_whole_numbers(ledger_of, statement, pattern, ids):
    names = ("Lemma 2.1", "Example 2.11(i)", "Example 2.11(ii)", "Algorithm 1")
    ledger = ledger_of("".join(statement(name, CITED) for name in names))
    assert [entry.id for entry in ledger.select([pattern])] == ids
