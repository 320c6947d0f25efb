from datetime import date

from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY
from zaehlwerk.documents.letters import frozen, letterhead
from zaehlwerk.documents.pdf import render_pdf
from zaehlwerk.tariffs import catalog
from zaehlwerk.tariffs.models import TariffVersion
from zaehlwerk.tariffs.price_sheet import fee_list, price_sheet


def price_sheet_pdf(version: TariffVersion, today: date) -> bytes:
    """Prints a price sheet.

    The version in force shows today's taxes and levies; any other those of its first day.
    """
    tariff, rates = version.tariff, catalog.load_rates()
    superseded = tariff.versions.filter(
        is_draft=False, valid_from__range=(version.valid_from + DAY, today)
    ).exists()
    day = version.valid_from if superseded else max(today, version.valid_from)
    product = catalog.product(tariff, tariff.terms, [version])
    sheet = price_sheet(product, rates, day)
    fees = fee_list(map(catalog.fee_rule, tariff.terms.fees.all()), rates, day)
    content = {
        "title": f"Preisblatt {tariff.name}",
        "supplier": letterhead(Supplier.current()),
        "commodity": product.commodity.label,
        "supply": product.supply.label,
        "draft": version.is_draft,
        "sheet": sheet,
        "fees": fees,
    }
    return render_pdf("tariffs/price_sheet.html", frozen(content))
