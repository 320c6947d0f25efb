"""Ends advertising on objection (Art. 21(3) GDPR), and two years after the last contract."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef, QuerySet

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.period import add_months
from zaehlwerk.customers.models import Consent, Purpose
from zaehlwerk.documents.contents import Message

AFTER_CONTRACT_MONTHS = 24


def _unrevoked_consents() -> QuerySet[Consent]:
    return Consent.objects.filter(revoked_on=None).exclude(purpose=Purpose.EMAIL_DELIVERY)


def expired(today: date) -> QuerySet[Consent]:
    contracts = Contract.objects.filter(customer=OuterRef("customer"))
    recent = contracts.supplied_from(add_months(today, -AFTER_CONTRACT_MONTHS))
    return _unrevoked_consents().filter(Exists(contracts), ~Exists(recent))


@transaction.atomic
def end(consent_ids: Collection[int], today: date) -> Outcome:
    outcome = Outcome()
    for consent in _unrevoked_consents().filter(pk__in=consent_ids):
        consent.revoked_on = max(today, consent.given_on)
        consent.save()
        outcome.counts["Werbeeinwilligungen beendet"] += 1
    return outcome


@transaction.atomic
def take_objection(contract: Contract, today: date) -> None:
    end(list(_unrevoked_consents().filter(customer=contract.customer).values_list("pk", flat=True)), today)
    text = "Ihr Widerspruch ist eingegangen. Wir nutzen Ihre Daten ab sofort nicht mehr für Werbung."
    Message(text=text).issue("Keine Werbung mehr", contract, today)
    record(contract, today, "Der Werbung widersprochen.")
