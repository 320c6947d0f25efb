from django.contrib import admin

from tests.clerk import text
from zaehlwerk.backoffice.account.actions import ALL
from zaehlwerk.contracts.models import Contract
from zaehlwerk.dunning.law.facts import Stage


def test_the_demo_has_a_history_and_every_page_opens_on_it(empty_office, clerk):
    output = empty_office.run("demo", "--no-serve")

    assert "erfunden" in output
    accounts = empty_office.accounts().values()
    assert {invoice["estimated"] for account in accounts for invoice in account["invoices"]} == {True, False}
    assert {account["dunning"]["stage"] for account in accounts if account["dunning"]} == set(Stage)
    kinds = {letter["kind"] for account in accounts for letter in account["letters"]}
    assert {"confirmation", "price_change", "termination", "cancellation", "returned_debit"} <= kinds
    empty_office.audit()
    for route in ("dunning_preview", "month", "ageing", "proposals", "erasable", "agency_file"):
        clerk.get(f"backoffice:{route}")
    for model in admin.site._registry:
        route = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        assert str(model._meta.verbose_name_plural) in text(clerk.get(f"{route}_changelist", q="a"))
        if row := model.objects.last():
            clerk.get(f"{route}_change", row.pk)
            clerk.get(f"{route}_history", row.pk)
            assert clerk.bulk(model, "export", [row]).status_code == 200
    for contract in Contract.objects.all():
        assert contract.customer.name in text(clerk.get("backoffice:account", contract.pk))
        clerk.get("backoffice:case", contract.pk)
    for action in ALL:
        clerk.get(f"backoffice:account_{action.slug}", contract.pk)
