"""Programs written against an earlier release find what they import."""

import subprocess
import sys
from importlib import import_module

import pytest

from tests.office import on
from zaehlwerk.released_names import MOVED


@pytest.mark.parametrize("old", [old for old in MOVED if "." not in old.partition(":")[2]])
def test_each_row_leads_somewhere_and_hides_nothing(old):
    module_name, _, name = old.partition(":")
    module = import_module(f"zaehlwerk.{module_name}")
    if name:
        assert name not in vars(module)
        getattr(module, name)
    else:
        assert module.__file__ == import_module(f"zaehlwerk.{MOVED[old]}").__file__


def test_a_module_of_a_moved_package_is_todays_module_itself():
    assert import_module("zaehlwerk.workflows.loading.kinds") is import_module("zaehlwerk.imports.kinds")


def test_renamed_members_and_parameters_answer_to_their_old_names(office):
    desk = import_module("zaehlwerk.dunning.desk").Desk([], on("2026-02-10"))
    notices = import_module("zaehlwerk.dunning.notices").Notices(dossiers=desk.dossiers)
    assert desk.discount == desk.disregard_letter
    assert notices.dossiers is desk.facts_loader


def test_what_never_existed_fails_as_usual():
    with pytest.raises(ModuleNotFoundError):
        import_module("zaehlwerk.workflows.loading.nothing")
    with pytest.raises(AttributeError, match="has no attribute 'Nothing'"):
        _ = import_module("zaehlwerk.dunning.executor").Nothing


def test_starting_the_product_does_not_load_the_table():
    script = (
        "import sys, django; django.setup();"
        "from django.core.management import call_command; call_command('check', verbosity=0);"
        "sys.exit('zaehlwerk.released_names' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
