"""A letter that has gone out, known by its text alone."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property

from tests.town import german
from tests.town.doors.markup import text_of, with_class


@dataclass(frozen=True)
class Item:
    text: str
    due: date
    amount: Decimal


@dataclass(eq=False)
class Letter:
    kind: str
    written: date
    sent: date
    arrives: date
    tree: object

    @cached_property
    def text(self):
        return text_of(self.tree)

    def find(self, pattern):
        return german.find(pattern, self.text)

    @cached_property
    def dues(self):
        """The days and amounts of its plan of Abschläge or rates."""
        lists = [
            each
            for each in with_class(self.tree, "dues")
            if "Erhaltene Abschläge" not in text_of(each.getprevious())
        ]
        return german.find_all("{day} {euro}", text_of(lists[0])) if lists else []

    @cached_property
    def items(self):
        """The open items that it lists."""
        rows = self.tree.xpath("//table[thead/tr/th='Fällig']/tr[count(td)=3]")
        cells = [[text_of(cell) for cell in row] for row in rows]
        return [Item(text, german.find("{day}", due), german.parse(amount)) for text, due, amount in cells]

    @property
    def to_pay(self):
        return self.find("Zu zahlen: {euro}")

    @property
    def deadline(self):
        """The last day of the time that it gives for a payment."""
        return self.find("(?:Bitte überweisen Sie bis zum|Wir buchen den Betrag am) {day}")

    def __str__(self):
        boxes = with_class(self.tree, "box") or with_class(self.tree, "alert")
        parts = [text_of(boxes[0]).split(" vom Konto mit")[0].split(" auf die IBAN")[0]] if boxes else []
        if used := self.find("vom {day} bis {day} haben wir Ihnen {number} kWh"):
            parts.insert(0, "{} to {}, {} kWh.".format(*used))
        parts += [f"[{item.text}, due {item.due}: {item.amount}]" for item in self.items]
        parts += [f"{day}: {amount};" for day, amount in self.dues[:3]]
        return " ".join([f"Letter '{self.kind}'.", *parts])
