"""The sentences of an e-invoice: what EN 16931 has no field for."""

from collections.abc import Iterator

from zaehlwerk.core import german
from zaehlwerk.core.vocabulary import RegisterName
from zaehlwerk.documents.einvoice.snapshot import Line, Snapshot


def notes(invoice: Snapshot, title: str) -> Iterator[str]:
    yield f"{title} für {invoice.commodity}, Marktlokation {invoice.supply_point.malo_id}."
    if old := invoice.cancelled:
        yield (
            f"Wir heben die Rechnung {old.number} vom {german.day(old.date)} auf. Der Grund: {invoice.reason}"
        )
    if old := invoice.replaces:
        yield f"Diese Rechnung ersetzt die stornierte Rechnung {old.number}."
    # § 14(5) UStG wants the VAT within the Abschläge, and EN 16931 has a field only for their sum.
    for tax in invoice.bill.paid_taxes:
        yield (
            f"Erhaltene Abschläge mit {german.number(tax.rate)} % Umsatzsteuer: "
            f"{german.euro(tax.net)} netto, "
            f"{german.euro(tax.vat)} Umsatzsteuer, {german.euro(tax.net + tax.vat)} brutto."
        )
    for part in invoice.bill.quantity.segments if invoice.bill.quantity else ():
        opening, closing = (
            f"{german.number(state.value)} ({invoice.sources[state.source]})"
            for state in (part.opening, part.closing)
        )
        register = "" if part.register == RegisterName.SINGLE else f", Zählwerk {part.register}"
        yield (
            f"Zähler {part.meter}{register}, {part.period}: von {opening} auf {closing}, "
            f"{german.number(part.kwh)} kWh."
        )
    if (plan := invoice.plan) and plan.dues:
        yield f"Ihr neuer Abschlag: {german.euro(plan.amount)} brutto ab {german.day(plan.first_due)}."


def payment_terms(invoice: Snapshot) -> str:
    settlement = invoice.settlement
    if settlement is None:
        return "Auf die alte Rechnung ist nichts mehr zu zahlen. Was auf sie gezahlt wurde, rechnen wir an."
    if settlement.is_carried:
        return (
            "Bitte zahlen Sie hierauf nichts. Was am Ende zu zahlen ist, "
            "nennt die letzte berichtigte Rechnung."
        )
    sentences, total = [], german.euro(abs(settlement.total))
    if settlement.total != invoice.bill.gross - invoice.bill.paid:
        outcome = f"bleibt ein Guthaben von {total}" if settlement.total < 0 else f"sind {total} zu zahlen"
        sentences.append(f"Mit den weiteren Posten Ihres Vertragskontos {outcome}.")
    if settlement.total > 0:
        if settlement.due_with_bill:
            amount, day = german.euro(settlement.due_with_bill), german.day(settlement.due_date)
            sentences.append(f"{amount} sind am {day} fällig, frühestens zwei Wochen nach Zugang.")
        if settlement.due_with_bill != settlement.total:
            sentences.append("Frühere Posten behalten ihre Fälligkeit.")
        if settlement.overdue:
            sentences.append(f"{german.euro(settlement.overdue)} sind bereits überfällig.")
        sentences.append("Wir buchen den Betrag ab." if invoice.debit else "Bitte überweisen Sie den Betrag.")
    elif settlement.set_off:
        sentences.append(
            f"Das Guthaben verrechnen wir mit dem Abschlag am {german.day(settlement.set_off.day)}."
        )
    elif settlement.refund_by:
        sentences.append(f"Das Guthaben zahlen wir bis zum {german.day(settlement.refund_by)} aus.")
    else:
        sentences.append("Diese Rechnung ist ausgeglichen.")
    return " ".join(sentences)


def reckoning(line: Line) -> str:
    """Explains how a yearly price came to its amount."""
    assert line.unit
    shares = " + ".join(f"{share.days}/{share.of}" for share in line.shares)
    capacity = f"{german.number(line.kw)} kW zu " if line.kw else ""
    return f"{capacity}{german.number(line.price, 2)} {line.unit.label} für {shares} Jahr"
