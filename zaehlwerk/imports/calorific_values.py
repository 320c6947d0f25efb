from zaehlwerk.core import german
from zaehlwerk.core.bulk import having
from zaehlwerk.core.history import create_loaded
from zaehlwerk.core.tables import widgets
from zaehlwerk.core.tables.resource import Column, Record, TableResource
from zaehlwerk.metering.models import HIGHEST_CALORIFIC_VALUE, LOWEST_CALORIFIC_VALUE, CalorificValue


class CalorificValueTable(TableResource):
    district = Column("Bezirk", widgets.Code(), like=(CalorificValue, "district"), required=True)
    month = Column("Monat", widgets.Month(), required=True)
    value = Column(
        "Brennwert",
        widgets.Number(usual=(LOWEST_CALORIFIC_VALUE, HIGHEST_CALORIFIC_VALUE)),
        like=(CalorificValue, "value"),
        required=True,
    )

    def store(self, records: list[Record]) -> None:
        stored = having(CalorificValue.objects.all(), "district", (record.district for record in records))
        known = {(each.district, each.month): each.value for each in stored}
        new = []
        for record in records:
            key = record.district, record.month
            if key not in known:
                known[key] = record.value
                new.append(CalorificValue(district=record.district, month=record.month, value=record.value))
            elif known[key] != record.value:
                self.object_to(
                    record,
                    "value",
                    f"Für diesen Monat gilt schon {german.number(known[key])}. "
                    "Bitte die Zeile entfernen oder den Wert im Browser berichtigen.",
                )
        create_loaded(new)
        self.report.counts.update({"neu": len(new), "schon vorhanden": len(records) - len(new)})
