from django.contrib import admin

from tests.clerk import text
from zaehlwerk.backoffice.account.actions import GROUPS
from zaehlwerk.contracts.models import Contract


def test_the_demo_has_a_history_and_every_page_opens_on_it(empty_office, clerk):
    output = empty_office.run("demo", "--no-serve")

    assert "erfunden" in output
    accounts = empty_office.accounts().values()
    assert {invoice["estimated"] for account in accounts for invoice in account["invoices"]} == {True, False}
    empty_office.audit()
    for model in admin.site._registry:
        route = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        assert str(model._meta.verbose_name_plural) in text(clerk.get(f"{route}_changelist", q="a"))
        if row := model.objects.last():
            clerk.get(f"{route}_change", row.pk)
            clerk.get(f"{route}_history", row.pk)
            assert clerk.bulk(model, "export", [row]).status_code == 200
    for contract in Contract.objects.all():
        assert contract.customer.name in text(clerk.get("backoffice:account", contract.pk))
    for action in (action for actions in GROUPS.values() for action in actions):
        clerk.get(f"backoffice:account_{action.slug}", contract.pk)
