import pytest

from tests import public


@pytest.mark.parametrize(
    ("folder", "outcome"), [(".", pytest.fail.Exception), ("absent", pytest.skip.Exception)]
)
def test_only_an_absent_folder_skips_a_sample(monkeypatch, tmp_path, folder, outcome):
    monkeypatch.setattr(public, "FOLDER", tmp_path / folder)
    with pytest.raises((pytest.fail.Exception, pytest.skip.Exception)) as raised:
        public.content("camt/missing.xml")
    assert raised.type is outcome
