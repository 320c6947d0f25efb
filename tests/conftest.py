from io import BytesIO

import pytest
import time_machine
from django.apps import apps
from django.contrib.auth.models import Group, User
from django.template.base import FilterExpression
from django.test import Client
from hypothesis import HealthCheck, settings
from pypdf import PdfWriter

from tests.clerk import Clerk
from tests.office import CASES, Office
from tests.strict_letters import resolve_strictly
from zaehlwerk.documents import pdf

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.get_closest_marker("django_db") or "django_db_setup" in item.fixturenames:
            item.add_marker("database")


@pytest.fixture(autouse=True)
def own_archive(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "documents"


def blank_pdf(html):
    writer, blank = PdfWriter(), BytesIO()
    writer.add_blank_page(595, 842)
    writer.write(blank)
    return blank.getvalue()


@pytest.fixture(autouse=True)
def blank_pages(request, monkeypatch):
    """Layout is slow. Templates are always rendered; only `pdf` tests lay them out."""
    if not request.node.get_closest_marker("pdf"):
        monkeypatch.setattr(pdf, "to_pdf", blank_pdf)


@pytest.fixture(autouse=True)
def strict_letters(monkeypatch):
    monkeypatch.setattr(FilterExpression, "resolve", resolve_strictly)


@pytest.fixture
def empty_office(db, tmp_path):
    return Office(tmp_path)


@pytest.fixture(scope="session")
def supplier_rows():
    return {}


@pytest.fixture
def office(empty_office, supplier_rows):
    """With the supplier of the cases. Loading it takes seconds, so later tests copy the first one's rows."""
    for model, rows in supplier_rows.items():
        model._base_manager.bulk_create(model(**row) for row in rows)
    if not supplier_rows:
        empty = [model for model in apps.get_models() if not model._base_manager.exists()]
        empty_office.load("supplier", CASES / "supplier.toml")
        supplier_rows |= {model: list(model._base_manager.values()) for model in empty}
    return empty_office


@pytest.fixture
def clerk(admin_client):
    with time_machine.travel("2026-02-10 10:00+01:00"):
        yield Clerk(admin_client)


@pytest.fixture
def colleague(clerk):
    user = User.objects.create_user("zweite", is_staff=True)
    user.groups.add(Group.objects.get(name="Forderungsmanagement"))
    client = Client()
    client.force_login(user)
    return Clerk(client)
