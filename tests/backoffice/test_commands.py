import pytest
from django.core.management import CommandError

from tests.installation import Installation


def test_a_failure_is_one_message_without_a_traceback(tmp_path):
    result = Installation(tmp_path).attempt("accounts")

    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.count("\n") == 1
    assert "zaehlwerk migrate" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nightly", "--date", "31.12.2025"], "kein gültiges Datum"),
        (["nightly", "--only", "billing,mahnen"], "Den Schritt „mahnen“ gibt es nicht"),
        (["nightly", "--date", "2026-01-01", "--since", "2026-01-02"], "--since muss"),
        (["accounts", "X9"], "gibt es nicht: X9"),
        (["load", "readings", "nowhere.csv"], "Die Datei nowhere.csv gibt es nicht"),
        (["demo", "--contracts", "0"], "ganze Zahl von 1 bis"),
    ],
)
def test_bad_arguments_name_their_cause(office, arguments, message):
    with pytest.raises(CommandError, match=message):
        office.run(*arguments)


def test_umlauts_come_out_in_a_locale_that_has_none(tmp_path):
    site = Installation(tmp_path, LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0", PYTHONIOENCODING="")

    assert "Geschäftstag" in site.run("nightly", "--help")
