from decimal import Decimal

from tests.clerk import text
from tests.office import on
from zaehlwerk.billing.quotes import Enquiry, quote
from zaehlwerk.core.models import Supplier
from zaehlwerk.tariffs.catalog import Catalog
from zaehlwerk.tariffs.models import Price, Tariff, TariffVersion

YEAR = {"commodity": "electricity", "kwh": 2500, "start": "2026-06-01", "meter": "konventionell"}


def test_a_quote_is_what_the_bill_of_that_year_comes_to(office):
    tariff = office.contract("A", taken_over="2026-01-01").tariff
    office.read("A", "2025-12-31", 3500)
    office.night("2026-01-05", only="billing")

    year = quote(tariff, Enquiry(on("2025-01-01"), 2500), Catalog(), Supplier.current()).year

    assert str(year.gross) == office.account("A")["invoices"][0]["gross"]


def test_a_copied_version_is_a_draft_that_the_calculator_can_try(office, clerk):
    tariff = office.contract("A").tariff
    last = tariff.versions.last()

    def cost(**values):
        offers = clerk.post("backoffice:calculator", **YEAR | values).context["offers"]
        return next(each.year.gross for each, _ in offers if each.tariff == tariff)

    assert "muss später beginnen" in text(
        clerk.post("backoffice:copy_version", tariff.pk, valid_from=last.valid_from)
    )
    clerk.post("backoffice:copy_version", tariff.pk, valid_from="2026-06-01")
    draft = TariffVersion.objects.get(is_draft=True)
    assert list(draft.prices.values_list("name", "net")) == list(last.prices.values_list("name", "net"))

    Price.objects.create(version=draft, name="Zuschlag", unit="ct/kWh", net=4)
    assert cost(with_drafts="on") - cost() == Decimal("119.00")


def test_the_calculator_names_what_it_cannot_price(office, clerk):
    page = text(clerk.post("backoffice:calculator", **YEAR | {"start": "2001-01-01"}))

    assert f"„{Tariff.objects.get(code='strom-basis')}“ hat für den 01.01.2001 keine Preise" in page
