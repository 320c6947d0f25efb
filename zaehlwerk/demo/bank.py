"""The supplier's bank, which carries out SEPA files and reports each day as MT940."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from zaehlwerk.core.models import Supplier
from zaehlwerk.demo.files import load_text
from zaehlwerk.payments.models import Batch, Direction, Instruction, Progress
from zaehlwerk.payments.sepa.files import permitted

CHARGE = Decimal("3.00")
SUBFIELD = 27


@dataclass(frozen=True, slots=True)
class Movement:
    amount: Decimal
    code: str
    """The Geschäftsvorfallcode"""
    text: str
    name: str = ""
    iban: str = ""
    ending: str = ""


def transfer(amount: Decimal, name: str, iban: str, purpose: str) -> Movement:
    return Movement(amount, "166?00GUTSCHRIFT", f"SVWZ+{permitted(purpose, 140)}", name, iban)


def returned(debit: Instruction, key: str) -> Movement:
    """Returns the booking of a returned debit. `key` is the Textschlüsselergänzung that gives the reason."""
    text = f"EREF+{debit.end_to_end_id} MREF+{debit.mandate} SVWZ+RUECKLASTSCHRIFT"
    return Movement(
        -debit.amount - CHARGE, "109?00RUECKLASTSCHRIFT", text, debit.name, debit.iban, f"?34{key}"
    )


def carried_out(day: date) -> list[Movement]:
    batches = Batch.objects.filter(date__lte=day, instructions__progress=Progress.RELEASED).distinct()
    return [
        Movement(batch.total.amount, "192?00SAMMELLASTSCHRIFT", f"KREF+{batch.reference}")
        if batch.direction == Direction.DEBIT
        else Movement(-batch.total.amount, "191?00SAMMELUEBERWEISUNG", f"KREF+{batch.reference}")
        for batch in batches
    ]


def report(movements: list[Movement], day: date) -> None:
    if not movements:
        return
    lines = [":20:DEMO", f":25:{Supplier.current().iban}", ":28C:1/1", f":60F:C{day:%y%m%d}EUR0,00"]
    for each in movements:
        parts = (each.text[at : at + SUBFIELD] for at in range(0, len(each.text), SUBFIELD))
        purpose = "".join(f"?2{n}{part}" for n, part in enumerate(parts))
        party = f"?31{each.iban}?32{permitted(each.name, SUBFIELD)}" if each.iban else ""
        lines += [
            f":61:{day:%y%m%d%m%d}{_signed(each.amount)}NMSCNONREF",
            f":86:{each.code}{purpose}{party}{each.ending}",
        ]
    closing = _signed(sum((each.amount for each in movements), Decimal(0)))
    load_text("bank", "\r\n".join([*lines, f":62F:{closing[0]}{day:%y%m%d}EUR{closing[1:]}", "-"]), day)


def _signed(amount: Decimal) -> str:
    return f"{'D' if amount < 0 else 'C'}{abs(amount):.2f}".replace(".", ",")


def report_twice(day: date) -> None:
    """Reports one transfer twice, the second time cut short, so that a clerk has to compare the two."""
    purpose = "Nachzahlung Strom fuer die Wohnung im Hinterhaus"
    for text in (purpose, purpose[:27]):
        report([transfer(Decimal("64.20"), "Wilma Unbekannt", "DE02100500000054540402", text)], day)
