"""The table of the rates that customers still have to pay under an agreement with the old system."""

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.grouping import grouped
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.tables import widgets
from zaehlwerk.core.tables.resource import Column, Record
from zaehlwerk.imports.takeover.table import CORRECTED, KNOWN, NEW, USE_THE_JOB, TakeoverTable
from zaehlwerk.ledger.arrangements import Schedule
from zaehlwerk.ledger.kinds import ArrangementKind
from zaehlwerk.takeovers.models import LoadKind, OldItem, OldPlan
from zaehlwerk.workflows.takeover import plans
from zaehlwerk.workflows.takeover.own_business import own_business


class PaymentPlanTable(TakeoverTable):
    """The rows of one Vertragskonto replace its stored rates together."""

    load_kind = LoadKind.PAYMENT_PLANS

    contract = Column("Vertragskonto", widgets.Code(), required=True)
    kind = Column("Art", widgets.Choice({kind.label: kind for kind in plans.KINDS}), required=True)
    due_date = Column("Fällig", widgets.Day(), required=True)
    amount = Column("Betrag", widgets.Number(), like=(OldItem, "amount"), required=True)

    def store(self, records: list[Record]) -> None:
        for record in records:
            record.amount += ZERO
        for chunk in self.by_contract(records):
            self._store(chunk)

    def _store(self, chunk: dict[Contract, list[Record]]) -> None:
        ids = [contract.pk for contract in chunk]
        stored = {
            each.contract_id: each
            for each in OldPlan.objects.filter(contract__among=ids).select_related("load")
        }
        in_use, agreed = own_business(ids), {}
        for contract, rows in chunk.items():
            digest, known = self.digest(rows), stored.get(contract.pk)
            if known and known.digest == digest:
                self.report.counts[KNOWN] += len(rows)
            elif known and contract.pk in in_use:
                advice = USE_THE_JOB.format(job="Alte Raten berichtigen")
                self.object_to(
                    rows[0],
                    "contract",
                    f"Es sind schon andere Raten übernommen, und der Vertrag {in_use[contract.pk]}. {advice}",
                )
            elif (schedules := self._schedules(rows)) is not None:
                agreed[contract.pk] = plans.AgreedRates(
                    schedules, digest, known.load if known else self.this_load
                )
                self.report.counts[CORRECTED if known else NEW] += len(rows)
        result = plans.replace(agreed, in_use, self.today)
        for contract, rows in chunk.items():
            if reason := result.refused.get(contract.pk):
                self.object_to(rows[0], "amount", reason)
            elif contract.pk in result.partly_covered:
                self.remark(
                    contract, "Die Raten decken nicht alles, was überfällig ist. Der Rest wird gemahnt."
                )

    def _schedules(self, rows: list[Record]) -> dict[ArrangementKind, Schedule] | None:
        """Returns the rates by kind, or None if a row is bad. A plan whose rates are all 0 is gone."""
        lines, is_sound = dict[object, int](), True
        for row in rows:
            if (line := lines.setdefault((row.kind, row.due_date), row.line)) != row.line:
                self.object_to(row, "due_date", f"Eine Rate zu diesem Tag steht auch in Zeile {line}.")
            elif row.amount < 0:
                self.object_to(row, "amount", "Eine Rate ist nie negativ.")
            elif len(lines) > plans.MOST_RATES:
                self.object_to(row, "contract", f"Ein Vertrag hat höchstens {plans.MOST_RATES} Raten.")
            else:
                continue
            is_sound = False
        by_kind = grouped((row for row in rows if row.amount), lambda row: row.kind)
        schedules = {
            kind: sorted((row.due_date, row.amount) for row in same) for kind, same in by_kind.items()
        }
        return schedules if is_sound else None
