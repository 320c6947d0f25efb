"""Turns the rows of a contracts table into customers, Verbrauchsstellen, meters and contracts."""

from collections import defaultdict
from datetime import date
from decimal import Decimal
from hashlib import sha256
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from zaehlwerk.billing.calculation.forecast import forecast
from zaehlwerk.billing.loader import metering_of
from zaehlwerk.billing.models import InstallmentPlan, Takeover
from zaehlwerk.billing.plans import draft_plan
from zaehlwerk.billing.pricing import PriceBook
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH, having, insert_rows
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.history import acting_clerk, create_loaded
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY
from zaehlwerk.core.tables.resource import Record, TableResource
from zaehlwerk.core.tables.sheets import folded
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.customers.models import (
    SMALL_BUSINESS_KWH,
    Consent,
    Customer,
    MeteringOperator,
    Purpose,
    SupplyPoint,
)
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.metering.models import EQUIPMENT_FIELDS, Meter, Register
from zaehlwerk.tariffs.models import Tariff

_IN_ORDER_OF_NEED = (Customer, Consent, SupplyPoint, Meter, Register, Contract, Mandate)


def add_metering_operators(records: list[Record]) -> None:
    """Creates the metering operators that the rows name. A new code needs its name in one row only."""
    names = {each.operator_code: each.operator_name for each in reversed(records) if each.operator_name}
    new = names.keys() - {"", *MeteringOperator.objects.values_list("code", flat=True)}
    create_loaded([MeteringOperator(name=names[code], code=code) for code in sorted(new)])


class Intake:
    def __init__(self, table: TableResource, records: list[Record]) -> None:
        self.table, self.today, self.object_to = table, table.today, table.object_to
        self._fields = {model: table.model_fields(model) for model in _IN_ORDER_OF_NEED}
        self.supplier, self.clerk = Supplier.current(), acting_clerk()
        self.prices = PriceBook([], self.supplier)
        self.tariffs = {tariff.code.casefold(): tariff for tariff in self.prices.catalog.tariffs.values()}
        self.new: dict[type[models.Model], list[Any]] = defaultdict(list)
        self.removed: list[Meter] = []
        self.lines: dict[str, int] = {}
        self.consenting: set[str] = set()

        def stored(queryset: Any, field: str, attribute: str) -> Any:
            return having(queryset, field, (getattr(record, attribute) for record in records))

        self.digests = dict(
            stored(Contract.objects.values_list("number", "takeover__digest"), "number", "contract")
        )
        self.customers = {each.number: each for each in stored(Customer.objects, "number", "customer")}
        self.points = {each.malo_id: each for each in stored(SupplyPoint.objects, "malo_id", "malo_id")}
        self.operators = {each.code: each for each in MeteringOperator.objects.all()}
        measured = SupplyPoint.objects.exclude(melo_id="").values_list("melo_id", "malo_id")
        self.malo_by_melo = dict(stored(measured, "melo_id", "melo_id"))
        meters, contracts = (model.objects.select_related("supply_point") for model in (Meter, Contract))
        self.meters = {each.number: each for each in stored(meters, "number", "meter")}
        registers = Register.objects.values_list("meter__number", "name")
        self.registers = grouped(stored(registers, "meter__number", "meter"), lambda row: row[0])
        self.meters_at = grouped(stored(meters, "supply_point__malo_id", "malo_id"), _malo_id)
        self.contracts_at = grouped(stored(contracts, "supply_point__malo_id", "malo_id"), _malo_id)

    def take(self, record: Record) -> None:
        digest = self._digest(record)
        if (first := self.lines.setdefault(record.contract, record.line)) != record.line:
            self.object_to(record, "contract", f"Dieses Vertragskonto steht auch in Zeile {first}.")
        elif self.digests.get(record.contract) == digest:
            self.table.report.counts["schon vorhanden"] += 1
        elif record.contract in self.digests:
            self.object_to(
                record,
                "contract",
                "Dieses Vertragskonto gibt es schon mit anderen Angaben. "
                "Bitte die Zeile entfernen und den Vertrag im Browser ändern.",
            )
        elif (tariff := self.tariffs.get(record.tariff.casefold())) is None:
            self.object_to(
                record, "tariff", f"Diesen Tarif gibt es nicht. Möglich sind: {', '.join(self.tariffs)}."
            )
        else:
            point = self._point(record, tariff)
            meter = self._meter(record, point)
            contract = self._contract(record, self._customer(record), point, tariff)
            self._mandate(record, contract)
            self._installments(record, contract, meter, digest)
            self.table.report.counts["neu"] += 1

    def save(self) -> None:
        for meter in self.removed:
            meter.save()
        for model in _IN_ORDER_OF_NEED:
            create_loaded(self.new[model])
        for rows in (self.new[Takeover], self.new[InstallmentPlan]):
            for batch in batched(rows, BATCH):
                insert_rows(batch)

    def _digest(self, record: Record) -> str:
        """Hashes the values given, so that neither the file's spelling nor a column added later changes the
        hash.
        """
        given = [
            f"{column.attribute}={f'{value.normalize():f}' if isinstance(value, Decimal) else _plain(value)}"
            for column in self.table.columns
            if (value := getattr(record, column.attribute)) != column.default
        ]
        return sha256("\n".join(sorted(given)).encode()).hexdigest()

    def _add(self, row: Any) -> Any:
        self.new[type(row)].append(row)
        return row

    def _values(self, record: Record, model: Any) -> dict[str, Any]:
        return {field: getattr(record, attribute) for attribute, field in self._fields[model].items()}

    def _agree(self, record: Record, row: models.Model, fields: dict[str, str], subject: str) -> None:
        """Objects where a row contradicts what another has said. It may leave that out."""
        for attribute, field in fields.items():
            ours, theirs = getattr(record, attribute), getattr(row, field)
            if (
                not self.table.is_given(record, attribute)
                or ours == ""
                or ours == theirs
                or (isinstance(ours, str) and folded(ours) == folded(theirs))
            ):
                continue
            if theirs in (None, "") and row.pk is None:
                setattr(row, field, ours)
            else:
                self._contradict(record, attribute, subject, theirs)

    def _contradict(self, record: Record, attribute: str, subject: str, theirs: object) -> None:
        known = german.number(theirs) if isinstance(theirs, Decimal) else theirs or "nichts"
        self.object_to(
            record, attribute, f"Für {subject} ist hier schon „{known}“ angegeben. Bitte angleichen."
        )

    def _customer(self, record: Record) -> Customer:
        if customer := self.customers.get(record.customer):
            self._agree(record, customer, self._fields[Customer], f"Kunde {customer.number}")
        else:
            customer = self._add(Customer(**self._values(record, Customer)))
            self.customers[record.customer] = customer
        self._together(record, "billing_street", "billing_postcode", "billing_city")
        if record.by_email and not customer.email:
            self.object_to(record, "email", "Der Versand per E-Mail braucht eine Adresse.")
        elif record.by_email and customer.pk is None and customer.number not in self.consenting:
            self.consenting.add(customer.number)
            self._add(Consent(customer=customer, purpose=Purpose.EMAIL_DELIVERY, given_on=self.today))
        return customer

    def _point(self, record: Record, tariff: Tariff) -> SupplyPoint:
        for attribute in ("state_number", "calorific_district"):
            if getattr(record, attribute) and tariff.commodity != Commodity.GAS:
                self.object_to(
                    record, attribute, "Das gibt es nur bei Gas. Bitte leeren oder den Tarif prüfen."
                )
        if point := self.points.get(record.malo_id):
            self._agree(record, point, self._fields[SupplyPoint], f"die MaLo-ID {point.malo_id}")
        else:
            point = SupplyPoint(commodity=tariff.commodity, **self._values(record, SupplyPoint))
            self.points[record.malo_id] = self._add(point)
        if (
            record.melo_id
            and (owner := self.malo_by_melo.setdefault(record.melo_id, point.malo_id)) != point.malo_id
        ):
            self.object_to(record, "melo_id", f"Diese MeLo-ID gehört schon zur MaLo-ID {owner}.")
        if operator := self._operator(record):
            if point.pk is None and point.metering_operator is None:
                point.metering_operator = operator
            elif point.metering_operator != operator:
                self._contradict(
                    record, "operator_code", f"die MaLo-ID {point.malo_id}", point.metering_operator
                )
        return point

    def _operator(self, record: Record) -> MeteringOperator | None:
        if operator := self.operators.get(record.operator_code):
            self._agree(record, operator, {"operator_name": "name"}, f"die Codenummer {operator.code}")
        else:
            self._together(record, "operator_name", "operator_code")
        return operator

    def _meter(self, record: Record, point: SupplyPoint) -> Meter:
        if meter := self.meters.get(record.meter):
            if _malo_id(meter) != point.malo_id:
                self.object_to(
                    record, "meter", f"Dieser Zähler hängt schon an der MaLo-ID {_malo_id(meter)}."
                )
            else:
                self._agree_on_meter(record, meter)
            return meter
        equipment = {field: item in record.equipment for item, field in EQUIPMENT_FIELDS.items()}
        meter = Meter(supply_point=point, **self._values(record, Meter), **equipment)
        self._succeed(record, meter)
        self.meters[record.meter] = self._add(meter)
        self.meters_at[point.malo_id].append(meter)
        for name in record.registers:
            self._add(Register(meter=meter, name=name))
            self.registers[record.meter].append((record.meter, name))
        return meter

    def _agree_on_meter(self, record: Record, meter: Meter) -> None:
        self._agree(record, meter, self._fields[Meter], f"Zähler {meter}")
        registers = {name for _, name in self.registers[meter.number]}
        for attribute, theirs in (("registers", registers), ("equipment", meter.equipment)):
            if self.table.is_given(record, attribute) and set(getattr(record, attribute)) != theirs:
                self._contradict(record, attribute, f"Zähler {meter}", "+".join(sorted(theirs)))

    def _succeed(self, record: Record, meter: Meter) -> None:
        """Lets another meter at a known address count from its contract's start, until it is read."""
        for other in self.meters_at[record.malo_id]:
            meter.installed_on = eve = record.supply_start - DAY
            if max(other.installed_on or date.min, other.removed_on or date.min) > eve:
                self.object_to(
                    record, "meter", f"An dieser MaLo-ID hängt Zähler {other}. Bitte die Nummer prüfen."
                )
            elif other.removed_on is None:
                other.removed_on = eve
                self.removed += [other] if other.pk else []

    def _contract(self, record: Record, customer: Customer, point: SupplyPoint, tariff: Tariff) -> Contract:
        small = not customer.is_business or record.expected_kwh <= SMALL_BUSINESS_KWH
        contract = Contract(
            customer=customer,
            supply_point=point,
            tariff=tariff,
            priced_at=self.today,
            informed_on=max(self.today, record.supply_start),
            household=small if record.household is None else record.household,
            **self._values(record, Contract),
        )
        if record.billed_until and record.billed_until >= record.supply_start:
            contract.billed_until = record.billed_until
        elif record.billed_until and record.billed_until != record.supply_start - DAY:
            self.object_to(
                record, "billed_until", "Das liegt vor dem Lieferbeginn. Bitte prüfen oder leeren."
            )
        try:
            contract.clean()
        except ValidationError as error:
            for attribute, messages in error.message_dict.items():
                self.object_to(record, attribute, messages[0])
        for other in self.contracts_at[point.malo_id]:
            if other.supply_start <= (contract.supply_end or date.max) and contract.supply_start <= (
                other.supply_end or date.max
            ):
                self.object_to(
                    record,
                    "malo_id",
                    f"Hier läuft zur selben Zeit Vertrag {other}. Bitte die Lieferzeiten prüfen.",
                )
        self.contracts_at[point.malo_id].append(self._add(contract))
        return contract

    def _mandate(self, record: Record, contract: Contract) -> None:
        if self._together(record, "iban", "mandate_reference", "mandate_date"):
            mandate = Mandate(
                contract=contract,
                creditor_name=self.supplier.name,
                creditor_id=self.supplier.creditor_id,
                entered_by=self.clerk,
                **self._values(record, Mandate),
            )
            # Unless the file says otherwise, the system before has used it up to now.
            mandate.last_used_on = mandate.last_used_on or self.today
            self._add(mandate)

    def _together(self, record: Record, *attributes: str) -> bool:
        """Tells whether all these values are given. Some without the others are an error."""
        missing = [attribute for attribute in attributes if not getattr(record, attribute)]
        if missing and len(missing) < len(attributes):
            names = ", ".join(f"„{self.table.fields[attribute].column_name}“" for attribute in attributes)
            self.object_to(record, missing[0], f"{names} gehören zusammen. Bitte alle angeben oder keines.")
        return not missing

    def _installments(self, record: Record, contract: Contract, meter: Meter, digest: str) -> None:
        for attribute in ("installment", "paid"):
            if (getattr(record, attribute) or 0) < 0:
                self.object_to(record, attribute, "Der Betrag darf nicht negativ sein.")
        if record.paid and contract.is_finished:
            self.object_to(
                record, "paid", "Der Vertrag ist bis zum Lieferende abgerechnet; der Betrag ginge verloren."
            )
        self._add(
            Takeover(
                contract=contract,
                date=self.today,
                unbilled_from=contract.unbilled_from,
                paid=record.paid,
                digest=digest,
            )
        )
        if contract.interval_months == cycle.MONTHLY or (contract.supply_end or date.max) < self.today:
            return
        amount = record.installment
        if amount is None:
            pricing, start = (
                self.prices.pricing(contract),
                max(self.today, contract.supply_start),
            )
            try:
                year = forecast(
                    pricing,
                    start,
                    record.expected_kwh,
                    metering_of(meter),
                    dict.fromkeys(record.registers, 1),
                )
            except Obstacle as obstacle:
                self.table.report.notes.append(
                    f"Vertrag {contract} hat noch keinen Abschlag: {obstacle.text}"
                )
                return
            amount = year.installment
        self._add(draft_plan(contract, amount, self.today, self.today))


def _malo_id(row: Meter | Contract) -> str:
    return row.supply_point.malo_id


def _plain(value: object) -> str:
    return "+".join(value) if isinstance(value, tuple) else str(value)
