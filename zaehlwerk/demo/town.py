"""What customers, clerks and the bank do on a working day."""

from datetime import date, datetime, time, timedelta

from django.utils import timezone

from zaehlwerk.accounting import closing
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.period import add_months
from zaehlwerk.demo import bank
from zaehlwerk.demo.households import Household
from zaehlwerk.demo.scenes import Scene
from zaehlwerk.demo.stories import STORIES
from zaehlwerk.documents.models import PrintFile
from zaehlwerk.ledger.models import Entry
from zaehlwerk.ledger.open_items import OpenItems
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.payments.models import Batch, Direction
from zaehlwerk.payments.sepa import batches
from zaehlwerk.payments.sepa.proposals import proposed


class Town:
    def __init__(self, households: list[Household], today: date) -> None:
        self.today, self.households = today, households
        self.by_account = {each.account: each for each in households}
        self.script = sorted(
            (each for each in STORIES if each.index < len(households)), key=lambda each: -each.days_ago
        )
        self.not_paying: set[int] = set()

    def work(self, day: date) -> None:
        movements = list(bank.carried_out(day))
        for story in [each for each in self.script if self.today - timedelta(days=each.days_ago) <= day]:
            scene = Scene(self.households[story.index], day, movements, self.not_paying)
            if story.is_ready(scene):
                story.play(scene)
                self.script.remove(story)
        bank.report([*movements, *self._transfers(day)], day)
        if day < self.today:
            self._clerks(day)

    def _transfers(self, day: date) -> list[bank.Movement]:
        due = (
            Entry.objects.unsettled()
            .filter(open__gt=0, payable_on__lte=day)
            .exclude(contract__in=self.not_paying)
        )
        debited = Mandate.objects.usable_on(day).values("contract")
        payers = list(
            Contract.objects.filter(entries__in=due)
            .exclude(pk__in=debited)
            .select_related("customer")
            .distinct()
        )
        items = OpenItems([each.pk for each in payers], day)
        return [
            bank.transfer(
                claim.amount, each.customer.full_name, self._iban(each), f"{each.number} {claim.label}"
            )
            for each in payers
            for claim in items.claims(each.pk)
            if claim.payable_on and claim.payable_on <= day
        ]

    def _iban(self, contract: Contract) -> str:
        return self.by_account.get(contract.number, self.households[0]).iban

    def _clerks(self, day: date) -> None:
        for direction, proposed_for in sorted(set(proposed().values_list("direction", "date"))):
            if proposed().filter(direction=direction, date=proposed_for).exists():
                batches.release(Direction(direction), proposed_for, day)
        now = timezone.make_aware(datetime.combine(day, time(9)))
        for model in (Batch, PrintFile):
            model.objects.filter(downloaded_at=None).update(downloaded_at=now)
        if (
            day.day > 5
            and (month := closing.next_month())
            and add_months(month, 2) <= self.today
            and add_months(month, 1) <= day
        ):
            closing.close_month(month, now)
