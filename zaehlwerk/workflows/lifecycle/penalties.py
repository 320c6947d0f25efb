"""The Vertragsstrafe of § 10 GVV."""

from datetime import date
from decimal import Decimal

from django.db import transaction

from zaehlwerk.billing.calculation.lines import price_cuts
from zaehlwerk.billing.loader import Loader
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import Period, months_from
from zaehlwerk.core.rounding import rounded
from zaehlwerk.core.vocabulary import PriceUnit
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.fees import invoice_fee
from zaehlwerk.ledger.models import Entry
from zaehlwerk.tariffs.price_sheet import PLAIN, levies_on_top
from zaehlwerk.tariffs.prices import FeeRule

LONGEST_MONTHS = 6
MOST_HOURS = 10


@transaction.atomic
def for_unmetered_use(contract_id: int, period: Period, kw: Decimal, hours: Decimal, today: date) -> Entry:
    contract = Contract.objects.locked(contract_id)
    _check(contract, period, today)
    if hours > MOST_HOURS:
        raise Refusal(f"Ansetzen lassen sich höchstens {MOST_HOURS} Stunden am Tag (§ 10 Abs. 1 GVV).")
    pricing = Loader([contract], Supplier.current(), today).pricing(contract)
    total, parts = Decimal(0), []
    for part in period.cut(price_cuts(pricing, period)):
        product = pricing.on(part.start).product
        prices = product.prices_on(part.start)
        rules = [
            rule
            for rule in (prices.prices if prices else ())
            if rule.unit is PriceUnit.PER_KWH
            and not rule.included
            and rule.holds(PLAIN, contract.expected_kwh)
        ]
        # With HT and NT, the cheaper register gives the benefit of the doubt.
        common = [
            rule.net
            for rule in (*rules, *levies_on_top(product, pricing.rates, part.start))
            if not rule.register
        ]
        price = sum(common, min((rule.net for rule in rules if rule.register), default=Decimal(0)))
        total += rounded(kw * hours * part.days * price / 100)
        parts.append(f"{part.days} Tage × {german.number(price)} ct/kWh")
    usage = f"{german.number(kw)} kW × {german.number(hours)} Stunden am Tag × ({' + '.join(parts)})"
    return _post(contract, total, f"Unbefugte Entnahme vom {period}: {usage}, § 10 Abs. 1 GVV.", today)


@transaction.atomic
def for_false_statements(contract_id: int, period: Period, evaded: Decimal, today: date) -> Entry:
    contract = Contract.objects.locked(contract_id)
    _check(contract, period, today)
    text = f"Falsche Angaben vom {period}: das Doppelte von {german.euro(evaded)}, § 10 Abs. 2 GVV."
    return _post(contract, 2 * evaded, text, today)


def _check(contract: Contract, period: Period, today: date) -> None:
    if period.end > (last := months_from(period.start, LONGEST_MONTHS).end):
        raise Refusal(
            f"Eine Vertragsstrafe gilt für höchstens sechs Monate, hier also bis zum {german.day(last)}."
        )
    if period.start < contract.supply_start or period.end > min(today, contract.supply_end or today):
        raise Refusal("Der Zeitraum muss in der bisherigen Lieferzeit liegen.")


def _post(contract: Contract, amount: Decimal, explanation: str, today: date) -> Entry:
    books = Books([contract.pk], today)
    entry = invoice_fee(
        books, contract, FeeRule("Vertragsstrafe", amount, taxed=False), explanation, is_penalty=True
    )
    books.save()
    return entry
