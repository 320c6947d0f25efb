from itertools import chain

from django.core.exceptions import ValidationError

from zaehlwerk.billing import plausibility
from zaehlwerk.core import german
from zaehlwerk.core.bulk import having
from zaehlwerk.core.grouping import batched, grouped
from zaehlwerk.core.history import create_loaded
from zaehlwerk.core.tables import widgets
from zaehlwerk.core.tables.resource import ROWS_AT_ONCE, Column, Record, TableResource
from zaehlwerk.core.vocabulary import ReadingKind, RegisterName
from zaehlwerk.metering.exchange import exchange_meter
from zaehlwerk.metering.models import Meter, Reading, Register


class ReadingTable(TableResource):
    meter = Column("Zählernummer", widgets.Code(), like=(Meter, "number"), required=True)
    register = Column("Zählwerk", widgets.Choice.of(RegisterName), default=RegisterName.SINGLE)
    date = Column("Datum", widgets.Day(), required=True)
    value = Column("Stand", widgets.Number(), like=(Reading, "value"), required=True)
    kind = Column(
        "Art", widgets.Choice({kind.label: kind for kind in ReadingKind}), default=ReadingKind.OPERATOR
    )
    replaces = Column("Ersetzt", widgets.Code(), default="")

    def store(self, records: list[Record]) -> None:
        for record in sorted(
            (record for record in records if record.replaces), key=lambda record: record.date
        ):
            self._exchange(record)
        doubts = []
        for part in batched(grouped(records, lambda record: record.meter).values(), ROWS_AT_ONCE):
            new = self._new_readings(list(chain(*part)))
            if not self.has_objected:
                doubts += plausibility.doubts(new)
                create_loaded(new)
        plausibility.refer_to_clerk(doubts, self.today)
        self.report.notes += plausibility.notes(doubts)

    def _new_readings(self, records: list[Record]) -> list[Reading]:
        found = having(
            Register.objects.select_related("meter"), "meter__number", (each.meter for each in records)
        )
        registers = {(register.meter.number, register.name): register for register in found}
        meters = grouped(registers, lambda key: key[0])
        stored = Reading.objects.filter(
            date__gte=min((record.date for record in records), default=self.today)
        )
        rows = having(stored.values_list("register", "date", "kind", "value"), "register", registers.values())
        known = {(register_id, day, kind): value for register_id, day, kind, value in rows}

        new = []
        for record in records:
            if register := registers.get((record.meter, record.register)):
                reading = Reading(register=register, date=record.date, value=record.value, kind=record.kind)
                key = register.pk, record.date, record.kind
                if key not in known:
                    known[key] = record.value
                    self._check(record, reading)
                    new.append(reading)
                elif known[key] != record.value:
                    self.object_to(
                        record,
                        "value",
                        f"Für diesen Tag ist schon {german.number(known[key])} erfasst. "
                        "Bitte die Zeile entfernen oder den Stand im Browser berichtigen.",
                    )
            elif record.meter in meters:
                names = " und ".join(name for _, name in meters[record.meter])
                self.object_to(record, "register", f"Zähler {record.meter} hat nur {names}.")
            elif not record.replaces:
                self.object_to(
                    record,
                    "meter",
                    "Diesen Zähler gibt es nicht. "
                    "Ein neuer braucht die Art „Einbau“ und unter „Ersetzt“ den alten.",
                )
        self.report.counts.update({"neu": len(new), "schon vorhanden": len(records) - len(new)})
        return new

    def _exchange(self, record: Record) -> None:
        if record.kind is not ReadingKind.INSTALLATION:
            self.object_to(record, "replaces", "Das gehört nur in eine Zeile der Art „Einbau“.")
        elif (old := Meter.objects.filter(number=record.replaces).first()) is None:
            self.object_to(record, "replaces", "Diesen Zähler gibt es nicht. Bitte die Nummer prüfen.")
        else:
            try:
                exchange_meter(old, record.meter, record.date)
            except ValidationError as error:
                self.object_to(record, "replaces", error.messages[0])

    def _check(self, record: Record, reading: Reading) -> None:
        if record.date > self.today:
            self.object_to(
                record, "date", f"Das liegt in der Zukunft; heute ist der {german.day(self.today)}."
            )
        try:
            reading.clean()
        except ValidationError as error:
            for attribute, messages in error.message_dict.items():
                self.object_to(record, attribute, messages[0])
