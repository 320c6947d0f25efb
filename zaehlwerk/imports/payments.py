from collections import Counter
from hashlib import sha256

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.bulk import BATCH, having
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.tables import widgets
from zaehlwerk.core.tables.resource import Column, Record, TableResource
from zaehlwerk.ledger.books import Books
from zaehlwerk.ledger.kinds import EntryKind
from zaehlwerk.ledger.models import Entry
from zaehlwerk.payments.bank.old_system import Takeovers


class PaymentTable(TableResource):
    contract = Column("Vertragskonto", widgets.Code(), required=True)
    date = Column("Datum", widgets.Day(), required=True)
    amount = Column("Betrag", widgets.Number(), like=(Entry, "total"), required=True)
    purpose = Column("Verwendungszweck", like=(Entry, "text"), default="")

    def store(self, records: list[Record]) -> None:
        contracts = Contract.objects.values_list("number", "pk")
        ids = dict(having(contracts, "number", (record.contract for record in records)))
        seen: Counter[str] = Counter()
        for record in records:
            record.amount += ZERO
            self._check(record, ids)
            # Two identical rows are two payments, and each is recognised when the file comes again.
            facts = sha256(
                f"{record.contract}|{record.date}|{record.amount}|{record.purpose}".encode()
            ).hexdigest()
            seen[facts] += 1
            record.key = f"payment:{facts}:{seen[facts]}"
        if self.has_objected:
            return

        posted = set(
            having(Entry.objects.values_list("key", flat=True), "key", (record.key for record in records))
        )
        new = sorted(
            (record for record in records if record.key not in posted), key=lambda record: record.date
        )
        self._note_earlier(new, ids)
        by_contract = grouped(new, lambda record: ids[record.contract])
        for contract_ids in batched(sorted(by_contract), BATCH):
            books = Books(contract_ids, self.today)
            for pk in contract_ids:
                for each in by_contract[pk]:
                    books.post(
                        pk, EntryKind.PAYMENT, -each.amount, key=each.key, date=each.date, text=each.purpose
                    )
                books.settle(pk)
            books.save()
        self.report.counts.update({"neu": len(new), "schon vorhanden": len(records) - len(new)})

    def _note_earlier(self, records: list[Record], ids: dict[str, int]) -> None:
        """Warns of payments from before the takeover. They are posted, since a clerk has listed them."""
        takeovers = Takeovers(ids.values())
        if lines := [
            each.line for each in records if takeovers.may_have_counted(each.date, ids[each.contract])
        ]:
            self.report.notes.append(
                f"{german.count(len(lines), 'Zahlung liegt', 'Zahlungen liegen')} vor der Übernahme, "
                f"zuerst in Zeile {min(lines)}. Was schon in „Gezahlte Abschläge“ oder den offenen Posten "
                "steckt, zählt doppelt."
            )

    def _check(self, record: Record, ids: dict[str, int]) -> None:
        if record.contract not in ids:
            self.object_to(
                record, "contract", "Dieses Vertragskonto gibt es nicht. Fehlt eine führende Null?"
            )
        if record.amount <= 0:
            self.object_to(record, "amount", "Eine Zahlung muss größer als 0 sein.")
        if record.date > self.today:
            self.object_to(record, "date", f"Das liegt nach dem Buchungstag, dem {german.day(self.today)}.")
