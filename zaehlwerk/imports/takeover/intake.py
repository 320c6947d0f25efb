"""Turns the rows of a contracts table into customers, contracts and what each came with."""

from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any

from django.core.exceptions import ValidationError

from zaehlwerk.billing.models import InstallmentPlan, Takeover
from zaehlwerk.contracts.events import event
from zaehlwerk.contracts.models import BonusClaim, Contract, Event
from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH, having, insert_rows, update_rows
from zaehlwerk.core.grouping import batched, connected, grouped
from zaehlwerk.core.history import create_loaded, update_loaded
from zaehlwerk.core.period import DAY
from zaehlwerk.core.tables.resource import Record
from zaehlwerk.customers.models import (
    SMALL_BUSINESS_KWH,
    Consent,
    Customer,
    MeteringOperator,
    Purpose,
    SupplyPoint,
)
from zaehlwerk.imports.takeover.drafts import Drafts, is_same
from zaehlwerk.imports.takeover.installations import Installations
from zaehlwerk.imports.takeover.openings import Openings
from zaehlwerk.imports.takeover.people import Partners
from zaehlwerk.imports.takeover.replacing import Replaceable
from zaehlwerk.imports.takeover.table import CORRECTED, KNOWN, NEW, USE_THE_JOB, TakeoverTable
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.metering.models import EQUIPMENT_FIELDS, Meter, Register
from zaehlwerk.tariffs.models import Tariff

IDENTITIES = [attrgetter(name) for name in ("contract", "customer", "malo_id", "melo_id", "meter")]
# In the order of need, each with what a corrected file sets besides its columns.
_SAVED: dict[Any, tuple[str, ...]] = {
    Customer: (),
    Consent: (),
    SupplyPoint: ("commodity", "metering_operator"),
    Meter: ("supply_point", "position", "installed_on", "removed_on", *EQUIPMENT_FIELDS.values()),
    Register: ("name",),
    Contract: (
        "customer", "supply_point", "tariff", "terms", "household", "billed_until", "guaranteed_prices_of",
        "informed_on", "end_reason",
    ),
    Mandate: (),
}  # fmt: skip
# The row of a further meter may differ from the contract's first in these.
_OF_THE_METER = ("meter", "registers", "digits", "factor", "meter_kind", "equipment", "melo_id")


def add_metering_operators(records: list[Record]) -> None:
    """Creates the metering operators that the rows name. A new code needs its name in one row only."""
    names = {each.operator_code: each.operator_name for each in reversed(records) if each.operator_name}
    new = names.keys() - {"", *MeteringOperator.objects.values_list("code", flat=True)}
    create_loaded([MeteringOperator(name=names[code], code=code) for code in sorted(new)])


class Intake:
    def __init__(self, table: TakeoverTable, records: list[Record]) -> None:
        self.table, self.object_to, self.drafts = table, table.object_to, Drafts(table, records)
        self.rows = grouped(sorted(records, key=attrgetter("line")), attrgetter("contract"))
        self.digests = {number: table.digest(rows) for number, rows in self.rows.items()}
        stored = Contract.objects.values_list("number", "takeover__digest")
        self.stored_digests = dict(self.drafts.stored(stored, "number", "contract"))
        changed = {number for number, digest in self.stored_digests.items() if digest != self.digests[number]}
        families = connected(records, *IDENTITIES) if changed else []
        related = [family for family in families if any(row.contract in changed for row in family)]
        self.replaceable = Replaceable(changed, {row.contract for family in related for row in family})
        self.installations = Installations(self.drafts, self.replaceable)
        self.openings, self.partners = Openings(self.drafts), Partners(self.drafts)
        customers = Customer.objects.exclude(pk__among=self.replaceable.customers.values())
        self.customers = {each.number: each for each in self.drafts.stored(customers, "number", "customer")}
        self.consenting: set[str] = set()
        others = Contract.objects.exclude(pk__among=[each.pk for each in self.replaceable.contracts.values()])
        self.contracts_at = grouped(
            self.drafts.stored(others.select_related("supply_point"), "supply_point__malo_id", "malo_id"),
            lambda each: each.supply_point.malo_id,
        )

    def take(self, record: Record) -> None:
        """Drafts a contract at its first row. Its other rows are further meters."""
        number, rows = record.contract, self.rows[record.contract]
        if record is not rows[0] or not self._is_one_contract(rows):
            return
        if self.stored_digests.get(number) == self.digests[number]:
            self.table.report.counts[KNOWN] += 1
            if unchanged := self.replaceable.unchanged.get(number):
                # It shares a customer or a place with a corrected row, which are drafted anew from both.
                self._customer(record, unchanged.takeover.date)
                self.installations.meters_of(
                    rows, self.installations.point(record, self.openings.tariff_of(unchanged))
                )
        elif hindrance := self.replaceable.in_use.get(number):
            advice = USE_THE_JOB.format(job="Übernahme berichtigen")
            self.object_to(
                record,
                "contract",
                f"Dieses Vertragskonto gibt es schon mit anderen Angaben, und es {hindrance}. {advice}",
            )
        elif tariff := self.openings.tariff(record):
            self._draft(rows, tariff, self.replaceable.contracts.get(number))

    def _is_one_contract(self, rows: list[Record]) -> bool:
        first, lines, was_sound = rows[0], dict[str, int](), True
        for row in rows:
            if (line := lines.setdefault(row.meter, row.line)) != row.line:
                self.object_to(
                    row, "contract", f"Dieses Vertragskonto steht mit demselben Zähler auch in Zeile {line}."
                )
                was_sound = False
            elif row is not first and (attribute := self._difference(first, row)):
                self.object_to(
                    row,
                    "contract",
                    f"Dieses Vertragskonto steht auch in Zeile {first.line}, mit einem anderen Wert unter "
                    f"„{self.table.fields[attribute].column_name}“. Die Zeile eines weiteren Zählers "
                    "wiederholt die Angaben des ganzen Vertrags.",
                )
                was_sound = False
        return was_sound

    def _difference(self, first: Record, row: Record) -> str | None:
        given = (
            name for name in self.table.fields if name not in _OF_THE_METER and self.table.is_given(row, name)
        )
        return next((name for name in given if not is_same(getattr(row, name), getattr(first, name))), None)

    def _draft(self, rows: list[Record], tariff: Tariff, replaced: Contract | None) -> None:
        record, day = rows[0], replaced.takeover.date if replaced else self.table.today
        point = self.installations.point(record, tariff)
        meters = self.installations.meters_of(rows, point)
        contract = self._contract(record, self._customer(record, day), point, tariff, day)
        self.partners.draft(record, contract, day)
        takeover = self.openings.draft(rows, contract, meters[0], day)
        takeover.digest = self.digests[record.contract]
        takeover.load_id = replaced.takeover.load_id if replaced else self.table.this_load.pk
        if replaced:
            contract.terms_id = replaced.terms_id if replaced.tariff_id == tariff.pk else None
            self.table.remark(contract, "Die Datei berichtigt, was schon übernommen war.")
        if day != self.table.today:
            self.table.remark(contract, f"Als Tag der Übernahme bleibt der {german.day(day)}.")
        self.table.report.counts[CORRECTED if replaced else NEW] += 1

    def _customer(self, record: Record, day: date) -> Customer:
        drafts = self.drafts
        customer = self.customers.get(record.customer)
        if customer and customer.merged_into:
            self.object_to(
                record, "customer", f"Dieser Kunde ist in {customer.merged_into} aufgegangen. Bitte ändern."
            )
        elif customer:
            drafts.agree(record, customer, drafts.fields(Customer), f"Kunde {customer.number}")
        else:
            customer = self.customers[record.customer] = drafts.add(
                Customer(**drafts.values(record, Customer))
            )
        drafts.together(record, "billing_street", "billing_postcode", "billing_city")
        if record.billing_country and not record.billing_street:
            self.object_to(record, "billing_country", "Ein Land gehört zu einer Rechnungsanschrift.")
        if record.by_email and not customer.email:
            self.object_to(record, "email", "Der Versand per E-Mail braucht eine Adresse.")
        elif record.by_email and customer.pk is None and customer.number not in self.consenting:
            self.consenting.add(customer.number)
            drafts.add(Consent(customer=customer, purpose=Purpose.EMAIL_DELIVERY, given_on=day))
        return customer

    def _contract(
        self, record: Record, customer: Customer, point: SupplyPoint, tariff: Tariff, day: date
    ) -> Contract:
        small = not customer.is_business or record.expected_kwh <= SMALL_BUSINESS_KWH
        contract = Contract(
            customer=customer,
            supply_point=point,
            tariff=tariff,
            priced_at=day,
            informed_on=max(day, record.supply_start),
            household=small if record.household is None else record.household,
            **self.drafts.values(record, Contract),
        )
        if record.billed_until and record.billed_until >= record.supply_start:
            contract.billed_until = record.billed_until
        elif record.billed_until and record.billed_until != record.supply_start - DAY:
            self.object_to(
                record, "billed_until", "Das liegt vor dem Lieferbeginn. Bitte prüfen oder leeren."
            )
        if contract.is_finished and contract.next_cutoff < contract.unbilled_from:
            # The column is required, but means nothing for a contract that is billed to its end.
            contract.next_cutoff = contract.unbilled_from
        try:
            contract.clean()
        except ValidationError as error:
            for attribute, messages in error.message_dict.items():
                self.object_to(record, attribute, messages[0])
        for other in self.contracts_at[point.malo_id]:
            if max(other.supply_start, contract.supply_start) <= min(
                other.supply_end or date.max, contract.supply_end or date.max
            ):
                self.object_to(
                    record,
                    "malo_id",
                    f"Hier läuft zur selben Zeit Vertrag {other}. Bitte die Lieferzeiten prüfen.",
                )
        self.contracts_at[point.malo_id].append(self.drafts.add(contract))
        return contract

    def save(self) -> None:
        if self.replaceable.contracts:
            self.replaceable.make_way(self.drafts)
        for meter in self.installations.removed:
            meter.save()
        for model, further_fields in _SAVED.items():
            rows = self.drafts.rows[model]
            replacing, new = [row for row in rows if row.pk], [row for row in rows if not row.pk]
            update_loaded(replacing, *self.drafts.fields(model).values(), *further_fields)
            create_loaded(new)
        self.partners.save()
        for model in (Takeover, InstallmentPlan, BonusClaim):
            for batch in batched(self.drafts.rows[model], BATCH):
                insert_rows(batch)
        if self.replaceable.contracts:
            self.replaceable.remove_leftovers()
            text = f"Die Übernahme ist mit der Datei „{self.table.source.name}“ berichtigt."
            Event.objects.bulk_create(
                event(each.pk, self.table.today, text) for each in self.replaceable.contracts.values()
            )
        self._update_stated_balances()

    def _update_stated_balances(self) -> None:
        """Takes the Saldo of rows that are otherwise the same. It only checks the open items, so it may."""
        stated: dict[str, Decimal] = {
            number: self.rows[number][0].stated_balance
            for number in self.stored_digests
            if self.rows[number][0].stated_balance is not None
        }
        stored = having(Takeover.objects.values_list("contract__number", "pk"), "contract__number", stated)
        update_rows(
            [Takeover(pk=pk, stated_balance=stated[number]) for number, pk in stored], "stated_balance"
        )
