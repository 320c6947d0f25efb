"""Lets a corrected contracts table overwrite what an earlier one has stored.

The rows are drafted as if they were new. Each draft then takes the id of the row that it replaces, so that
readings, open items and notes stay where they are.
"""

from collections.abc import Collection
from typing import Any

from django.db.models import F

from zaehlwerk.billing.models import Takeover
from zaehlwerk.contracts.models import BonusClaim, Contract, EndReason, Party, PartyRole
from zaehlwerk.core.bulk import delete_rows, having, update_rows
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import ReadingKind
from zaehlwerk.customers.models import Consent, Customer, Purpose, SupplyPoint
from zaehlwerk.imports.takeover.drafts import Drafts
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.metering.models import MOST_POSITIONS, Meter, Register
from zaehlwerk.workflows.takeover import discarding, removal
from zaehlwerk.workflows.takeover.own_business import own_business


class Replaceable:
    """The stored rows that may be overwritten, by their numbers.

    A customer, Verbrauchsstelle or meter is among them if each of its contracts is in the file and unused.
    """

    def __init__(self, changed: Collection[str], related: Collection[str]) -> None:
        """Takes the Vertragskonten whose rows have changed, and all that share something with them."""
        contracts = Contract.objects.select_related("takeover", "customer", "supply_point")
        stored = list(having(contracts, "number", related))
        in_use = own_business([each.pk for each in stored]) if stored else {}
        self.in_use = {each.number: in_use[each.pk] for each in stored if each.pk in in_use}
        unused = [each for each in stored if each.pk not in in_use]
        self.contracts = {each.number: each for each in unused if each.number in changed}
        self.unchanged = {each.number: each for each in unused if each.number not in changed}
        others = Contract.objects.exclude(pk__among=[each.pk for each in unused])
        shared = others.filter(customer__among=[each.customer_id for each in unused])
        customers = set(shared.values_list("customer", flat=True))
        self.customers = {
            each.customer.number: each.customer_id for each in unused if each.customer_id not in customers
        }
        shared = others.filter(supply_point__among=[each.supply_point_id for each in unused])
        points = set(shared.values_list("supply_point", flat=True))
        self.points = {
            each.supply_point.malo_id: each.supply_point_id
            for each in unused
            if each.supply_point_id not in points
        }
        meters = Meter.objects.filter(supply_point__among=self.points.values())
        # An exchange is more than the table can say, so those meters stay as they are.
        exchanged = meters.filter(
            registers__readings__kind__in=[ReadingKind.REMOVAL, ReadingKind.INSTALLATION]
        )
        self.meters = {
            each.number: each for each in meters.exclude(supply_point__in=exchanged.values("supply_point"))
        }

    def make_way(self, drafts: Drafts) -> None:
        """Gives the drafts their ids, and deletes what the file no longer has."""
        ids = [each.pk for each in self.contracts.values()]
        discarding.discard_nightly_work(ids)
        self._adopt_meters(drafts)
        self._adopt_consents(drafts)
        for model in (Mandate, BonusClaim, Takeover):
            delete_rows(model.objects.filter(contract__among=ids))
        partners = Party.objects.filter(contract__among=ids, role=PartyRole.PARTNER)
        self._former_partners = set(partners.values_list("person", flat=True))
        delete_rows(partners)
        for customer in drafts.rows[Customer]:
            _adopt(customer, self.customers.get(customer.number))
        for point in drafts.rows[SupplyPoint]:
            _adopt(point, self.points.get(point.malo_id))
        for contract in drafts.rows[Contract]:
            _adopt(
                contract, self.contracts[contract.number].pk if contract.number in self.contracts else None
            )
        self._clear_unique_values()

    def remove_leftovers(self) -> None:
        customers = {each.customer_id for each in self.contracts.values()}
        removal.remove_unused_customers(customers | self._former_partners)
        removal.remove_unused_points({each.supply_point_id for each in self.contracts.values()})

    def _adopt_meters(self, drafts: Drafts) -> None:
        named = {record.meter for record in drafts.records}
        left = [each for each in self.meters.values() if each.number not in named]
        former_points = {
            record.meter: self.contracts[record.contract].supply_point_id
            for record in drafts.records
            if record.contract in self.contracts
        }
        for meter in drafts.rows[Meter]:
            stored = self.meters.get(meter.number)
            there = (each for each in left if each.supply_point_id == former_points.get(meter.number))
            if stored is None and (stored := next(there, None)):
                left.remove(stored)
                drafts.table.remark(
                    f"{stored} → {meter}", "Eine Zählernummer ist berichtigt; die Stände gehen mit."
                )
            _adopt(meter, stored.pk if stored else None)
        stored_registers = Register.objects.filter(meter__among=[each.pk for each in self.meters.values()])
        unused = {
            (meter_id, name): pk for pk, meter_id, name in stored_registers.values_list("pk", "meter", "name")
        }
        for register in drafts.rows[Register]:
            _adopt(register, unused.pop((register.meter.pk, register.name), None))
        dropped = Register.objects.filter(pk__among=unused.values())
        for register in dropped.exclude(readings=None).select_related("meter"):
            drafts.table.remark(
                register, "Ein Zählwerk steht nicht mehr in der Datei und entfällt mit seinen Ständen."
            )
        removal.remove_registers(dropped)
        removal.remove_meters(Meter.objects.filter(pk__among=[each.pk for each in left]))

    def _adopt_consents(self, drafts: Drafts) -> None:
        """Replaces the consents that came with the takeover, and leaves those of a later day."""
        consents = Consent.objects.filter(
            customer__among=self.customers.values(), purpose=Purpose.EMAIL_DELIVERY
        )
        loaded = consents.filter(revoked_on=None, given_on=F("customer__contracts__takeover__date"))
        delete_rows(Consent.objects.filter(pk__among=list(loaded.values_list("pk", flat=True))))
        decided = set(consents.values_list("customer__number", flat=True))
        drafts.rows[Consent] = [each for each in drafts.rows[Consent] if each.customer.number not in decided]

    def _clear_unique_values(self) -> None:
        """Frees days, positions and IDs for a moment, since the database checks each row as it is written."""
        SupplyPoint.objects.filter(pk__among=self.points.values()).update(melo_id="")
        meters = Meter.objects.filter(pk__among=[each.pk for each in self.meters.values()])
        meters.update(position=F("pk") + MOST_POSITIONS)
        # A contract that ends on the eve of its start has no days.
        void = [
            Contract(
                pk=each.pk,
                supply_end=each.supply_start - DAY,
                billed_until=each.supply_start - DAY,
                end_reason=EndReason.ORDINARY,
            )
            for each in self.contracts.values()
        ]
        update_rows(void, "supply_end", "billed_until", "end_reason")


def _adopt(draft: Any, pk: int | None) -> None:
    if pk is not None:
        draft.pk, draft._state.adding = pk, False
