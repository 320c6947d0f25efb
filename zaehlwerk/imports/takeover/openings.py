"""Drafts what a contract brings along: promises, mandate, Abschlag and the Abschläge received."""

from datetime import date
from decimal import Decimal
from functools import cached_property

from zaehlwerk.billing.calculation.forecast import forecast
from zaehlwerk.billing.calculation.registers import stated_shares
from zaehlwerk.billing.loader import metering_of
from zaehlwerk.billing.models import Takeover
from zaehlwerk.billing.plans import draft_plan
from zaehlwerk.billing.pricing import PriceBook
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.history import acting_clerk
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.tables.resource import Record
from zaehlwerk.core.vocabulary import Commodity, RegisterName
from zaehlwerk.imports.takeover.drafts import Drafts
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.metering.models import Meter
from zaehlwerk.takeovers.models import TariffCode
from zaehlwerk.tariffs.models import Bonus, Tariff
from zaehlwerk.workflows.takeover import promises

UNKNOWN_TARIFF = "Diesen Tarif gibt es nicht."


class Openings:
    def __init__(self, drafts: Drafts) -> None:
        self.drafts, self.object_to, self.remark = drafts, drafts.table.object_to, drafts.table.remark
        self.supplier, self.clerk = Supplier.current(), acting_clerk()
        self.prices = PriceBook([], self.supplier)
        tariffs = self.prices.catalog.tariffs
        self.tariffs = {tariff.code.casefold(): tariff for tariff in tariffs.values()}
        self.old_codes = {
            each.theirs.casefold(): tariffs[each.tariff_id] for each in TariffCode.objects.all()
        }

    def tariff(self, record: Record) -> Tariff | None:
        code = record.tariff.casefold()
        if (tariff := self.tariffs.get(code) or self.old_codes.get(code)) is None:
            self.object_to(record, "tariff", f"{UNKNOWN_TARIFF} Möglich sind: {', '.join(self.tariffs)}.")
        return tariff

    def tariff_of(self, contract: Contract) -> Tariff:
        return self.prices.catalog.tariffs[contract.tariff_id]

    def draft(self, rows: list[Record], contract: Contract, main_meter: Meter, day: date) -> Takeover:
        """Takes a contract's rows, and the day on which it is taken over."""
        record = rows[0]
        self._promises(record, contract, day)
        self._mandate(record, contract, day)
        for attribute in ("installment", "paid"):
            if (getattr(record, attribute) or 0) < 0:
                self.object_to(
                    record, attribute, "Der Betrag darf nicht negativ sein. Schulden sind offene Posten."
                )
        if record.paid and contract.is_finished:
            self.object_to(
                record, "paid", "Der Vertrag ist bis zum Lieferende abgerechnet; der Betrag ginge verloren."
            )
        last_day = min(contract.next_cutoff, contract.supply_end or date.max)
        if last_day >= contract.unbilled_from and cycle.is_overlong(
            contract.open_period, contract.interval_months
        ):
            self.remark(
                contract,
                "Der erste Zeitraum wäre mindestens anderthalbmal so lang wie der Turnus. Fehlt "
                "„Abgerechnet bis“? "
                "Die Rechnung wird zur Prüfung angehalten.",
            )
        takeover = Takeover(
            contract=contract,
            date=day,
            unbilled_from=contract.unbilled_from,
            interval_months=contract.interval_months,
            paid=record.paid,
            vat_rate=self.prices.catalog.rates.vat(Commodity(contract.tariff.commodity), min(day, last_day)),
            stated_balance=record.stated_balance,
        )
        if record.stated_balance:
            self.remark(
                contract,
                "Die Spalte „Saldo“ wird nicht gebucht, sondern dient der Abstimmung. Bitte die offenen "
                "Posten und "
                "Guthaben als eigene Tabelle laden.",
            )
        if promises.pays_installments(contract, day):
            if record.installment is None:
                takeover.computed_installment = self._computed_installment(rows, contract, main_meter, day)
            else:
                self.drafts.add(draft_plan(contract, record.installment, day, day))
        return self.drafts.add(takeover)

    def _promises(self, record: Record, contract: Contract, day: date) -> None:
        for attribute, remedy in promises.faults(contract, record.guaranteed_prices_of, day):
            self.object_to(record, attribute, remedy)
        promises.fix_prices(contract, record.guaranteed_prices_of)
        for text in promises.warnings(contract, record.guaranteed_prices_of, day):
            self.remark(contract, text)
        if record.bonus_open:
            bonuses = self._bonuses[contract.tariff_id]
            claims = [self.drafts.add(each) for each in promises.open_bonuses(contract, bonuses, day)]
            if not bonuses:
                self.remark(contract, "Ein Bonus soll offen sein, aber der Tarif hat keinen.")
            elif len(claims) < len(bonuses):
                self.remark(contract, "Ein Sofortbonus, dessen Tag vor der Übernahme lag, gilt als gezahlt.")

    @cached_property
    def _bonuses(self) -> dict[int, list[Bonus]]:
        return grouped(Bonus.objects.order_by("pk"), lambda bonus: bonus.tariff_id)

    def _mandate(self, record: Record, contract: Contract, day: date) -> None:
        if self.drafts.together(record, "iban", "mandate_reference", "mandate_date"):
            mandate = Mandate(
                contract=contract,
                creditor_name=self.supplier.name,
                creditor_id=self.supplier.creditor_id,
                entered_by=self.clerk,
                **self.drafts.values(record, Mandate),
            )
            self.drafts.add(mandate)
            if mandate.last_day < day and not contract.is_finished:
                self.remark(
                    contract,
                    "Das Mandat ist seit mehr als 36 Monaten unbenutzt und damit verfallen; es wird nichts "
                    "abgebucht. Wurde es doch benutzt, bitte „Letzter Einzug“ angeben.",
                )

    def _computed_installment(
        self, rows: list[Record], contract: Contract, meter: Meter, day: date
    ) -> Decimal | None:
        """Estimates the Abschlag. The first night computes it with the readings, and announces it."""
        shares: dict[RegisterName, int] = dict.fromkeys((name for row in rows for name in row.registers), 1)
        if contract.low_rate_percent is not None and shares.keys() == {RegisterName.HIGH, RegisterName.LOW}:
            shares = dict(stated_shares(contract.low_rate_percent))
        start = max(day, contract.supply_start)
        try:
            year = forecast(
                self.prices.pricing(contract), start, contract.expected_kwh, metering_of(meter), shares
            )
        except Obstacle as obstacle:
            self.remark(contract, f"Der Abschlag lässt sich noch nicht berechnen: {obstacle.text}")
            return None
        return year.installment
