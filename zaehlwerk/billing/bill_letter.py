"""Writes a bill's letter, with a copy of everything that it prints."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from zaehlwerk.billing import comparison
from zaehlwerk.billing.calculation.bill import Calculation
from zaehlwerk.billing.calculation.facts import BillFacts, Slice, Source
from zaehlwerk.billing.calculation.lines import rules_for
from zaehlwerk.billing.calculation.true_up import band_kwh
from zaehlwerk.billing.letter_contents import Invoice
from zaehlwerk.billing.loader import Loader
from zaehlwerk.billing.models import Bill, InstallmentPlan
from zaehlwerk.billing.settlement import Settlement
from zaehlwerk.contracts.models import Contract
from zaehlwerk.contracts.notice import next_termination
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.period import Period
from zaehlwerk.core.rounding import vat_within
from zaehlwerk.core.vocabulary import BillKind, BonusKind, Commodity, LevyMode
from zaehlwerk.customers.models import MeteringOperator
from zaehlwerk.documents import letters
from zaehlwerk.documents.einvoice.parties import buyer_of
from zaehlwerk.documents.models import Document
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.mandates.notice import debit_notices, payout_accounts
from zaehlwerk.tariffs.labelling import Labelling
from zaehlwerk.tariffs.models import ComparisonGroup
from zaehlwerk.tariffs.price_sheet import levies_on_top, with_vat
from zaehlwerk.tariffs.rates import LEVIES

# § 118(5a) sentence 3 EnWG: for this year, electricity bills point to the subsidy of § 24c EnWG.
GRID_SUBSIDY_YEAR = Period(date(2026, 1, 1), date(2026, 12, 31))


class BillWriter:
    def __init__(self, contracts: Sequence[Contract], loader: Loader) -> None:
        self.loader, self.supplier, self.today = loader, loader.supplier, loader.today
        self._debits = debit_notices(contracts, self.today)
        self._payout = payout_accounts((contract.pk for contract in contracts), self.today)
        firms = [contract.pk for contract in contracts if contract.customer.gets_einvoices]
        mandates = Mandate.objects.usable_on(self.today).filter(contract__among=firms)
        self._debited = {mandate.contract_id: mandate.iban for mandate in mandates}
        self._metering_operators = MeteringOperator.objects.in_bulk(
            {contract.supply_point.metering_operator_id for contract in contracts} - {None}
        )
        self._groups = grouped(ComparisonGroup.objects.all(), lambda group: group.commodity)
        labelling = Labelling(self.today)
        self._labels = {pk: labelling.for_tariff(pk) for pk in {contract.tariff_id for contract in contracts}}

    def write(
        self,
        contract: Contract,
        facts: BillFacts,
        bill: Calculation,
        settlement: Settlement,
        plan: InstallmentPlan | None,
        replaces: Bill | None,
    ) -> Document:
        """Returns the bill's letter, unsaved and still without its number."""
        product, quantity = facts.pricing.on(facts.period.end).product, bill.quantity
        point = contract.supply_point
        operator = point.grid_operator or self.supplier.grid_operator
        # The grid operator runs the meter unless another has taken that over (§ 3 MsbG).
        metering_operator = self._metering_operators.get(point.metering_operator_id) or operator
        sources = {state.source for part in quantity.segments for state in (part.opening, part.closing)}
        is_final, payout_account = facts.kind is BillKind.FINAL, self._payout.get(contract.pk)
        groups = [comparison.Bar(group.name, group.annual_kwh) for group in self._groups[product.commodity]]
        content = Invoice(
            replaces={"number": replaces.number, "date": replaces.date, "gross": replaces.gross}
            if replaces
            else None,
            buyer=buyer_of(contract, self._debited.get(contract.pk, "")),
            spells=[
                {"period": days, "tariff": spell.product.name}
                for days, spell in facts.pricing.spells(facts.period)
            ],
            bonuses=[
                {
                    "name": each.name,
                    "gross": each.gross,
                    "vat": vat_within(
                        each.gross.amount, facts.pricing.rates.vat(product.commodity, each.granted_for)
                    ),
                    "granted_on": each.granted_for,
                }
                for each in self.loader.bonuses[contract.pk]
                if each.kind == BonusKind.INSTANT and each.granted_for and each.earned_on in facts.period
            ],
            kind=facts.kind,
            kind_label=facts.kind.label,
            period=facts.period,
            days=facts.period.days,
            business=contract.customer.is_business,
            bill=bill,
            sources={source: source.label for source in sources},
            computed_sources=sorted(source for source in sources if source.is_computed),
            interpolated=Source.INTERPOLATED in sources,
            rolled_over=any(part.rolled_over for part in quantity.segments),
            weighting=facts.pricing.weighting.label,
            asked_on=self.loader.asked_on(contract),
            advances=facts.advances,
            settlement=settlement,
            plan={"amount": plan.installment, "first_due": plan.first_due, "dues": settlement.coming}
            if plan
            else None,
            debit=self._debits.get(contract.pk),
            payout=payout_account.iban_ending if payout_account else None,
            contract={
                "tariff": product.name,
                "supply": product.supply,
                "supply_start": contract.supply_start,
                "supply_end": contract.supply_end,
                **({} if contract.supply_end else self._termination(contract)),
            },
            current_prices=None if is_final else self._current_prices(facts, bill),
            provisional_prices=[] if is_final else self._provisional_prices(facts),
            grid_subsidy=product.commodity is Commodity.ELECTRICITY and self._mentions_subsidy(facts.period),
            meter_kind=quantity.slices[-1].metering.kind.label,
            grid_operator={"name": operator.name, "code": operator.code},
            metering_operator={"name": metering_operator.name, "code": metering_operator.code},
            melo_id=point.melo_id,
            last_year=comparison.against_last_year(
                facts.period, quantity.kwh, facts.pricing.weighting, self._history(contract)
            ),
            peers=comparison.against_groups(quantity.annual_kwh, groups),
            fuel_mix=self._labels[contract.tariff_id] if product.commodity is Commodity.ELECTRICITY else None,
        )
        return content.draft(facts.kind.label, contract, self.supplier, self.today)

    def _termination(self, contract: Contract) -> dict[str, Any]:
        # Counted from the first day on which the customer can act on this bill.
        received = letters.expected_receipt(contract, self.supplier, self.today)
        termination = next_termination(contract.commitment, received)
        return {"termination": termination, "notice": str(termination.notice)}

    def _current_prices(self, facts: BillFacts, bill: Calculation) -> list[dict[str, Any]]:
        pricing, last = facts.pricing.on(self.today), bill.quantity.slices[-1]
        today = Slice(Period(self.today, self.today), last.metering, last.kwh)
        rules = rules_for(pricing, today, band_kwh(bill.quantity, bill.true_up))
        vat = pricing.rates.vat(pricing.product.commodity, self.today)
        return [
            {"name": rule.name, "unit": rule.unit, "net": rule.net, "gross": with_vat(rule.net, vat)}
            for rule in (*rules, *levies_on_top(pricing.product, pricing.rates, self.today))
            if not rule.included and (not rule.above_kw or pricing.capacity_kw > rule.above_kw)
        ]

    def _provisional_prices(self, facts: BillFacts) -> list[str]:
        """Names the levies among today's prices that are not known yet."""
        product, rates = facts.pricing.on(self.today).product, facts.pricing.rates
        if product.levies is LevyMode.INCLUDED:
            return []
        return [code.label for code in LEVIES[product.commodity] if rates.is_provisional(code, self.today)]

    def _mentions_subsidy(self, period: Period) -> bool:
        return self.today in GRID_SUBSIDY_YEAR or period.overlap(GRID_SUBSIDY_YEAR) is not None

    def _history(self, contract: Contract) -> list[tuple[Period, int]]:
        own = [(bill.period, bill.kwh) for bill in self.loader.earlier_bills(contract)]
        first = own[0][0] if own else contract.open_period
        return [
            *own,
            *comparison.before_first_bill(first, self.loader.old_bills(contract), contract.prior_year_kwh),
        ]
