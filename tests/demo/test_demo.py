"""The demo's history, and every clerk's page on it, for every role."""

import re
from io import StringIO

import lxml.html
import pytest
import time_machine
from django.apps import apps
from django.contrib import admin
from django.contrib.auth.models import Group, User
from django.core.management import call_command
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext, override_settings
from django.urls import reverse

from tests.backoffice.rights import DOING, EDITING, ONLY_LEITUNG_READS, READING, ROLES
from tests.clerk import Clerk
from tests.conftest import blank_pdf
from tests.office import Office, on
from tests.town.doors.markup import text_of
from zaehlwerk.backoffice.urls import urlpatterns
from zaehlwerk.contracts.models import Contract, Event, Party, PartyRole
from zaehlwerk.core.clerks.admins import SingleRowAdmin, list_url
from zaehlwerk.documents import pdf
from zaehlwerk.dunning.law.facts import Stage
from zaehlwerk.dunning.models import Restoration
from zaehlwerk.operations.background import tasks
from zaehlwerk.payments.models import Approval
from zaehlwerk.takeovers.models import OldBill
from zaehlwerk.workflows.models import ReportKind

MOST_QUERIES = 50
TODAY = "2026-11-10"
ROWS = {
    "take_back": "takeovers.Load",
    "price_component": "tariffs.TariffVersion",
    "old_bill": "takeovers.OldBill",
    "filed": "documents.FiledDocument",
    **dict.fromkeys(("customer", "disclose_person", "erase_person"), "customers.Customer"),
    "clarification": "clarifications.clarification", "assign_one": "clarifications.clarification",
    "run": "workflows.run", "report": "workflows.report", "copy_version": "tariffs.tariff",
    "publish_terms": "tariffs.tariff", "publish_prices": "tariffs.tariffversion",
    "price_sheet": "tariffs.tariffversion", "approval": "payments.approval", "order": "contracts.order",
    "concern": "contracts.concern", "correction": "billing.correction", "batch_file": "payments.batch",
    "withdraw_batch": "payments.batch", "bank_line": "payments.bankline", "datev_file": "ledger.closedmonth",
    "document": "documents.document", "print_file": "documents.printfile",
}  # fmt: skip


def like_a_tests_transaction():
    """Which the run's durable transactions accept around them."""
    atomic = transaction.atomic()
    atomic._from_testcase = True
    return atomic


@pytest.fixture(scope="module")
def demo(django_db_setup, django_db_blocker, tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    with (
        django_db_blocker.unblock(),
        like_a_tests_transaction(),
        override_settings(MEDIA_ROOT=folder),
        time_machine.travel(f"{TODAY} 10:00+01:00"),
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setattr(pdf, "to_pdf", blank_pdf)
        call_command("demo", "--no-serve", stdout=(output := StringIO()))
        tasks.make(tasks.order(ReportKind.SALES, on("2025-12-31"), User.objects.get(username="demo")).pk)
        Approval.objects.create(
            contract=Contract.objects.first(), iban="DE02120300000000202051", asked_on=TODAY
        )
        yield folder, output.getvalue()
        transaction.set_rollback(True)


@pytest.fixture(autouse=True)
def own_archive(demo, db):
    """The demo's, for the whole module."""


def logged_in(role=None):
    client, user = Client(), User.objects.get(username="demo")
    if role:
        user = User.objects.create_user(role, is_staff=True)
        user.groups.set(Group.objects.filter(name=role))
    client.force_login(user)
    return client


def own_pages():
    pages, contract = {}, Contract.objects.get(cases__stage=Stage.ANNOUNCED, cases__closed_on=None)
    for each in urlpatterns:
        row = apps.get_model(ROWS[each.name]).objects.last() if each.name in ROWS else contract
        if each.name == "old_bill":
            row = OldBill.objects.exclude(file="").last()
        values = {"pk": row.pk, "kind": "invoice" if each.name == "wording" else "readings", "token": "t"}
        arguments = {name: values[name] for name in each.pattern.converters}
        pages[each.name.removeprefix("account_")] = reverse(f"backoffice:{each.name}", kwargs=arguments)
    return pages


def admin_page(model, view, *args):
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_{view}", args=args)


def test_its_history_shows_every_process(demo):
    folder, output = demo
    office = Office(folder)
    accounts = office.accounts().values()

    assert all(words in output for words in ("erfunden", "Kunde in Verzug"))
    assert {invoice["estimated"] for account in accounts for invoice in account["invoices"]} == {True, False}
    assert {account["dunning"]["stage"] for account in accounts if account["dunning"]} == set(Stage)
    kinds = {letter["kind"] for account in accounts for letter in account["letters"]}
    assert {"confirmation", "price_change", "termination", "cancellation", "returned_debit"} <= kinds
    assert {"free_letter", "goodwill"} <= kinds
    assert set(Party.objects.values_list("role", flat=True)) == set(PartyRole)
    events = " ".join(Event.objects.values_list("text", flat=True))
    for words in ("verstorben", "zusammengeführt", "Leerstand", "Zählerwechsel", "Zählerverwechslung"):
        assert words in events
    assert Restoration.objects.filter(restored_on=None).exists()
    office.audit()


def test_every_page_opens_within_its_queries():
    client, addresses = logged_in(), [reverse("admin:index"), *own_pages().values()]
    for model, model_admin in admin.site._registry.items():
        addresses += [list_url(model), *([list_url(model, q="a")] if model_admin.search_fields else [])]
        addresses += [admin_page(model, "change", row.pk) for row in model.objects.order_by("pk")[:1]]
    for contract in Contract.objects.all():
        addresses += [reverse("backoffice:account", args=[contract.pk])]
        addresses += [reverse("backoffice:case", args=[contract.pk])] * contract.cases.exists()

    greedy = {}
    for address in addresses:
        with CaptureQueriesContext(connection) as queries:
            assert client.get(address).status_code in (200, 302), address
        if len(queries) > MOST_QUERIES:
            greedy[address] = len(queries)
    assert greedy == {}


def test_no_page_shows_the_frameworks_own_words():
    client, addresses = logged_in(), list(own_pages().values())
    for model in admin.site._registry:
        addresses.append(list_url(model))
        for row in model.objects.order_by("pk")[:1]:
            addresses += [admin_page(model, view, row.pk) for view in ("change", "history")]
    found = {}

    for address in addresses:
        response = client.get(address)
        if response.get("Content-Type", "").startswith("text/html") and response.status_code == 200:
            shown = text_of(lxml.html.fromstring(response.content.decode()).get_element_by_id("main"))
            if words := re.findall(r"\b(?:None|True|False|Geschichte|Sichern|Löschen [A-Z]\w+)\b", shown):
                found[address] = words

    assert found == {}


def test_each_figure_of_the_start_page_leads_to_as_many_rows():
    client = logged_in()
    start = client.get(reverse("admin:index")).context
    figures = {
        work_list.url: count for work_lists in start["work_lists"].values() for work_list, count in work_lists
    }
    figures |= {url: count for *_, cells in start["clarifications"]["rows"] for count, url in cells}
    billing, receivables, funnel = ([bar for bar, _ in chart.bars] for chart in start["charts"])
    figures |= {bar.url: bar.value for bar in funnel}
    del figures[reverse("backoffice:proposals")]

    assert {url: client.get(url).context["cl"].result_count for url in figures} == figures
    for bars, field in ((billing, "gross"), (receivables, "open")):
        for bar in bars:
            assert (
                sum(getattr(row, field).amount for row in client.get(bar.url).context["cl"].queryset)
                == bar.value
            )


def test_every_list_exports():
    clerk = Clerk(logged_in())
    for model, model_admin in admin.site._registry.items():
        if "export" in (model_admin.actions or ()) and (row := model.objects.last()):
            response = clerk.bulk(model, "export", [row])
            assert response.redirect_chain or response.getvalue().startswith(b"PK"), model


@pytest.mark.parametrize("role", [*ROLES, "ohne Rolle"])
def test_a_role_reaches_what_is_its_own_and_nothing_else(role):
    client, letter, wrong = logged_in(role), ROLES.get(role, "-"), []
    pages = own_pages()
    assert pages.keys() == READING.keys() | DOING.keys()

    def expect(allowed, method, address):
        # Opening a page is enough to show what is allowed; what is forbidden is also tried with a form.
        if (
            not (allowed and method == "post")
            and (getattr(client, method)(address).status_code != 403) != allowed
        ):
            wrong.append((method, address))

    for name, address in pages.items():
        expect(letter in DOING[name] if name in DOING else role in ROLES, "get", address)
        if (posting := DOING.get(name) or READING[name]) is not None:
            expect(letter in posting, "post", address)
    for model, model_admin in admin.site._registry.items():
        label = model._meta.label_lower
        may_read = letter == "L" if label in ONLY_LEITUNG_READS else role in ROLES
        if not isinstance(model_admin, SingleRowAdmin):
            expect(may_read, "get", list_url(model))
        may_edit = letter in EDITING.get(label, "")
        expect(may_edit, "post", admin_page(model, "add"))
        for row in (
            model.objects.order_by("-pk")[:1] if model is not User else [User.objects.get(username=role)]
        ):
            expect(may_edit, "post", admin_page(model, "change", row.pk))
            expect(may_edit, "post", admin_page(model, "delete", row.pk))
            if not may_read:
                expect(False, "get", admin_page(model, "change", row.pk))
                expect(False, "get", admin_page(model, "history", row.pk))
    assert wrong == []


def test_who_only_reads_has_no_action_but_the_export(rf):
    request = rf.get("/")
    logged_in("Nur lesen")
    request.user = User.objects.get(username="Nur lesen")

    assert {name for each in admin.site._registry.values() for name in each.get_actions(request)} == {
        "export"
    }


def test_the_leitung_cannot_become_or_take_over_an_administrator():
    client, demo = logged_in("Leitung"), User.objects.get(username="demo")
    me = User.objects.get(username="Leitung")

    client.post(
        admin_page(User, "change", me.pk),
        {"username": "Chefin", "is_active": "on", "is_superuser": "on", "groups": me.groups.get().pk},
    )

    assert User.objects.filter(username="Chefin", is_superuser=False).exists()
    assert client.get(reverse("admin:auth_user_password_change", args=[demo.pk])).status_code == 403
