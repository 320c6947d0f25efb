"""What the customer service has done: people, empty flats, meters, post and Kulanz."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from io import BytesIO

from zaehlwerk.contracts.models import Capacity, Contract, Party, PartyRole
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.vocabulary import MeterKind, RegisterName
from zaehlwerk.customers.models import Customer, Salutation
from zaehlwerk.demo.scenes import Scene, Story
from zaehlwerk.documents.models import LetterKind, LetterWording, TextBlock
from zaehlwerk.workflows import adjustments
from zaehlwerk.workflows.lifecycle import moves, vacancies
from zaehlwerk.workflows.meters import exchanges, mix_ups
from zaehlwerk.workflows.people import deaths, merging, parties
from zaehlwerk.workflows.post import filing, free_letters

MANAGER = "Hausverwaltung Auenblick GmbH"
_IN_TOWN = {"street": "Marktplatz", "house_number": "3", "postcode": "09990", "city": "Auental"}
_TEXT_BLOCKS = {
    "Zutritt zum Zähler": "unser Ableser hat Ihren Zähler nicht erreicht. Bitte nennen Sie uns einen Termin.",
    "Unterlagen fehlen": "für Ihr Anliegen fehlen uns noch Unterlagen. Bitte senden Sie uns eine Kopie.",
}
_EMAIL = (
    "From: kunde@post.example\r\nTo: service@stadtwerk.example\r\nSubject: Termin\r\n\r\n"
    "Am Freitag bin ich ab 14 Uhr zu Hause.\r\n"
)


def _manager(day: date) -> Customer:
    new = Customer(salutation=Salutation.FIRM, name=MANAGER, email="verwaltung@post.example", **_IN_TOWN)
    return Customer.objects.filter(name=MANAGER).first() or parties.stored(new, day)


def marries(scene: Scene) -> None:
    customer = scene.contract.customer
    customer.name, customer.born_on = "Abendroth", date(1984, 5, 17)
    customer.save()
    partner = Customer(salutation=Salutation.MS, first_name="Lea", name="Abendroth")
    parties.add(scene.contract.pk, Party(role=PartyRole.PARTNER, since=scene.day), partner, scene.day)


def is_managed(scene: Scene) -> None:
    point = scene.contract.supply_point
    point.flat, point.owner = f"{scene.household.index % 4 + 1}. OG", _manager(scene.day)
    point.save()
    party = Party(role=PartyRole.RECIPIENT, capacity=Capacity.MANAGER, since=scene.day)
    parties.add(scene.contract.pk, party, _manager(scene.day), scene.day)


def is_paid_for(scene: Scene) -> None:
    payer = Customer(salutation=Salutation.FIRM, name="Jobcenter Auental", **_IN_TOWN)
    party = Party(role=PartyRole.PAYER, since=scene.day, reference="BG 40711", iban="DE02100500000054540402")
    parties.add(scene.contract.pk, party, payer, scene.day)


def dies(scene: Scene) -> None:
    abroad = {"street": "Seegasse", "house_number": "9", "postcode": "1090", "city": "Wien", "country": "AT"}
    heir = Customer(first_name="Konrad", name=scene.contract.customer.name, **abroad)
    deaths.report(scene.contract.customer_id, scene.day - timedelta(days=9), scene.day, heir)


def leaves_the_flat_empty(scene: Scene) -> None:
    point = scene.contract.supply_point
    point.flat, point.owner = "EG", _manager(scene.day)
    point.save()
    address = {**_IN_TOWN, "street": "Am Wehr"}
    last_day = scene.day + timedelta(weeks=3)
    moves.relocate(scene.contract.pk, moves.Move(scene.day, last_day, address, waive_notice=True), scene.day)


def owner_is_supplied(scene: Scene) -> None:
    vacancies.supply_owner(scene.contract.pk, scene.day)


def was_entered_twice(scene: Scene) -> None:
    customer = scene.contract.customer
    twin = Customer(first_name=customer.first_name, name=customer.name, phone="0999 4711")
    merging.merge(customer.pk, parties.stored(twin, scene.day).pk, scene.day)


def meter_is_exchanged(scene: Scene) -> None:
    old = scene.contract.supply_point.meters.get()
    last = {
        RegisterName(row["Zählwerk"]): Decimal(row["Stand"]) for row in scene.household.readings(scene.day)
    }
    new = exchanges.NewMeter(f"{old.number}N", MeterKind.MODERN, 6, Decimal(1), dict.fromkeys(last, ZERO))
    exchanges.exchange(scene.contract.pk, old, last, new, scene.day, scene.day)


def meters_were_mixed_up(scene: Scene) -> None:
    # Six households on, tariff and meter are of the same kind.
    other = Contract.objects.get(number=replace(scene.household, index=scene.household.index - 6).account)
    mix_ups.put_right(scene.contract.pk, other.pk, scene.day, since_exchange=False)


def gets_a_letter(scene: Scene) -> None:
    TextBlock.objects.bulk_create(TextBlock(title=title, text=text) for title, text in _TEXT_BLOCKS.items())
    LetterWording.objects.create(kind=LetterKind.CONFIRMATION, closing="Wir freuen uns auf Sie.")
    subject, text = next(iter(_TEXT_BLOCKS.items()))
    free_letters.send(free_letters.Draft(subject, text, by_post=False), [scene.contract.pk], scene.day)


def answers(scene: Scene) -> None:
    filing.file_away(scene.contract.pk, BytesIO(_EMAIL.encode()), "E-Mail zum Termin", scene.day, scene.day)


def gets_goodwill(scene: Scene) -> None:
    reason = "Unser Ableser hat den Termin versäumt"
    adjustments.grant_goodwill(scene.contract.pk, Decimal(20), reason, scene.day, is_taxed=True)


def borrows_a_device(scene: Scene) -> None:
    adjustments.charge(scene.contract.pk, Decimal(10), "Verleih eines Messgeräts", scene.day, is_taxed=True)


STORIES = [
    Story(9, 60, marries),
    *(Story(index, 100, is_managed) for index in (15, 17, 29)),
    Story(10, 100, is_paid_for),
    Story(14, 12, dies),
    Story(18, 30, leaves_the_flat_empty),
    Story(21, 30, leaves_the_flat_empty),
    Story(21, 20, owner_is_supplied),
    Story(23, 40, was_entered_twice),
    # These come last, since the households go on reading the meters that they began with.
    Story(24, 0, meter_is_exchanged),
    Story(26, 0, meters_were_mixed_up),
    Story(25, 30, gets_a_letter),
    Story(25, 20, answers),
    Story(25, 10, gets_goodwill),
    Story(23, 30, borrows_a_device),
]
