"""The supplier's bank, for scenarios."""

from decimal import Decimal

from lxml import etree

from tests.office import IBAN, on
from tests.payments.statements import samples
from zaehlwerk.payments.models import BankLine, Direction
from zaehlwerk.payments.sepa import batches
from zaehlwerk.payments.sepa.proposals import proposed

OURS = "DE89370400440532013000"
STRANGER = "DE02500105170137075030"


def transfer(day, amount, purpose="", iban=STRANGER, **fields):
    return samples.transfer(str(amount), date=on(day), purpose=purpose, iban=iban, **fields)


def collected(day, debit, **fields):
    return transfer(day, debit.total.amount, iban=IBAN, end_to_end_id=debit.end_to_end_id, **fields)


def returned(day, debit, reason, charges="3.00", **fields):
    marks = {"end_to_end_id": debit.end_to_end_id, "mandate_reference": debit.mandate.reference, "iban": IBAN}
    return samples.returned_debit(str(debit.total.amount), charges, reason, date=on(day), **marks | fields)


def total(day, batch, **fields):
    sign = 1 if batch.direction == Direction.DEBIT else -1
    return samples.batch_total(str(sign * batch.total.amount), batch.count, date=on(day), **fields)


def statement(office, day, *entries, write=samples.camt, **options):
    return office.load("bank", write(list(entries), account=OURS, **options), day)


def release(day, direction=Direction.DEBIT):
    """The earliest proposal."""
    return batches.release(direction, proposed().filter(direction=direction).earliest("date").date, on(day))


def texts(batch, name):
    return [element.text for element in etree.parse(batch.file.path).iterfind(f".//{{*}}{name}")]


def states():
    return list(BankLine.objects.order_by("pk").values_list("state", flat=True))


def balance(office, number):
    return Decimal(office.account(number)["balance"])
