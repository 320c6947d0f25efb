"""Releasing SEPA files and clearing up bank lines."""

from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db.models import Count
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from zaehlwerk.backoffice.fields import AccountNumber
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.fields import euro_sum
from zaehlwerk.core.grouping import sum_by
from zaehlwerk.operations.background import sepa_release, tasks
from zaehlwerk.payments.bank import queue
from zaehlwerk.payments.bank.old_system import BOOKED_THERE
from zaehlwerk.payments.bank.suggestions import suggestions
from zaehlwerk.payments.models import BankLine, Batch, Direction, LineState, Progress
from zaehlwerk.payments.sepa import batches
from zaehlwerk.payments.sepa.proposals import proposed
from zaehlwerk.workflows.models import ReportKind

# A larger batch is released in the background.
MAX_INSTRUCTIONS_IN_REQUEST = 1000
SHARES = 3
MOST_SHARES = 200


class ReleaseForm(forms.Form):
    direction = forms.Choice("Richtung", Direction)
    date = forms.Day("Ausführung am")


class Proposals(FormPage):
    title = "SEPA-Vorschläge"
    permission_required = "payments.add_batch"
    template_name = "backoffice/proposals.html"
    form_class = ReleaseForm

    def back_url(self) -> str:
        return reverse("backoffice:proposals")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        sums = proposed().values("direction", "date").annotate(count=Count("pk"), sum=euro_sum("total"))
        groups = [
            {
                **each,
                "label": Direction(each["direction"]).label,
                "day": batches.execution_day(Direction(each["direction"]), each["date"], self.today),
            }
            for each in sums.order_by("date", "direction")
        ]
        waiting = Batch.objects.filter(downloaded_at=None, withdrawn_on=None)
        return super().get_context_data(groups=groups, waiting=waiting, **kwargs)

    def process(self, form: ReleaseForm) -> str | HttpResponseBase:
        direction, day = form.direction, form.date
        if proposed().filter(direction=direction, date=day).count() <= MAX_INSTRUCTIONS_IN_REQUEST:
            return sepa_release.release_proposals(direction, day, self.today)
        return redirect("backoffice:report", tasks.order(ReportKind.RELEASE, day, self.clerk, [direction]).pk)


class WithdrawBatch(FormPage):
    title, submit = "SEPA-Datei zurücknehmen", "Zurücknehmen"
    intro = (
        "Nur, wenn die Bank die Datei nie erhalten oder ganz abgelehnt hat: "
        "Der nächste Lauf schlägt ihre Posten erneut vor."
    )
    permission_required = "payments.change_batch"

    def back_url(self) -> str:
        return reverse("admin:payments_batch_changelist")

    def process(self, form: forms.Form) -> str:
        batches.withdraw(get_object_or_404(Batch, pk=self.kwargs["pk"]).pk, self.today)
        return "Die Datei ist zurückgenommen."


class LineForm(forms.Form):
    batch = forms.optional(
        forms.Row("SEPA-Datei", Batch.objects.filter(instructions__progress=Progress.RELEASED).distinct())
    )
    rejected = forms.Line("Ohne diese Vertragskonten, die die Bank abgewiesen hat", 5000, required=False)

    def add_shares(self, rows: int) -> None:
        self.rows = rows
        for row in range(rows):
            self.fields[f"account_{row}"] = AccountNumber("Vertragskonto", required=False)
            self.fields[f"amount_{row}"] = forms.Euros("Betrag", required=False)

    def shares(self) -> list[tuple[Contract | None, Decimal | None]]:
        """Returns the rows that are filled in."""
        cleaned = self.cleaned_data
        rows = [(cleaned[f"account_{row}"], cleaned[f"amount_{row}"]) for row in range(self.rows)]
        return [row for row in rows if any(row)]


class LinePage(FormPage):
    permission_required = "payments.view_bankline"
    permission_to_post = "payments.change_bankline"
    template_name = "backoffice/bank_line.html"
    form_class = LineForm

    @cached_property
    def line(self) -> BankLine:
        return get_object_or_404(BankLine, pk=self.kwargs["pk"])

    @cached_property
    def rows(self) -> int:
        wanted = self.request.GET.get("zeilen", "")
        return min(int(wanted[:5]), MOST_SHARES) if wanted.isdecimal() else SHARES

    def get_title(self) -> str:
        return f"Bankumsatz über {self.line}"

    def back_url(self) -> str:
        return f"{reverse('admin:payments_bankline_changelist')}?state__exact={LineState.OPEN}"

    def prepare(self, form: Any) -> None:
        form.add_shares(self.rows)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(line=self.line, more=2 * self.rows, **kwargs)
        fields = list(context["form"])[2:]
        return context | {
            "shares": zip(fields[::2], fields[1::2], strict=True),
            "suggestions": suggestions(self.line) if self.line.state == LineState.OPEN else [],
            "is_before_takeover": queue.before_takeover().filter(pk=self.line.pk).exists(),
            "is_left_to_old_system": self.line.remark == BOOKED_THERE,
            "entries": self.line.entries.select_related("contract", "reversal"),
        }

    def process(self, form: LineForm) -> str | HttpResponseBase:
        match self.wish:
            case "send_back":
                queue.send_back(self.line.pk, self.today)
                return "Die Rücküberweisung steht unter den SEPA-Vorschlägen."
            case "batch":
                if form.batch is None:
                    raise Refusal("Bitte die SEPA-Datei wählen.")
                rejected = [
                    AccountNumber("").clean(number) for number in form.rejected.replace(",", " ").split()
                ]
                queue.assign_batch(self.line.pk, form.batch, list(filter(None, rejected)), self.today)
                return "Die SEPA-Datei ist gebucht."
            case "duplicate":
                queue.confirm_duplicate(self.line.pk)
                return "Der Umsatz ist schon gebucht und bleibt ohne Wirkung."
            case "separate":
                if queue.confirm_separate(self.line.pk, self.today).state == LineState.OPEN:
                    return self.done(
                        "Das ist ein eigener Umsatz. Bitte ordnen Sie ihn zu.", self.request.path
                    )
                return "Der Umsatz ist gebucht."
            case "set_aside":
                queue.set_aside(self.line.pk)
                return "Der Umsatz gehört zu keinem Kunden."
            case "old_system":
                if not queue.leave_to_old_system(BankLine.objects.filter(pk=self.line.pk)):
                    raise Refusal("Dieser Umsatz ist nicht mehr offen oder nicht von vor der Übernahme.")
                return "Der Umsatz ist im Altsystem gebucht und bleibt hier ohne Wirkung."
            case "reopen":
                queue.reopen(self.line.pk, self.today)
                return self.done("Der Umsatz ist wieder offen.", self.request.path)
        queue.assign(self.line.pk, self._amounts(form), self.today)
        return "Der Umsatz ist zugeordnet."

    def _amounts(self, form: LineForm) -> dict[Contract, Decimal]:
        shares = form.shares()
        rows = [(contract, amount) for contract, amount in shares if contract]
        if not rows or len(rows) < len(shares):
            raise Refusal("Bitte zu jedem Betrag ein Vertragskonto angeben.")
        rest = abs(self.line.amount) - sum(amount or 0 for _, amount in rows)
        if sum(amount is None for _, amount in rows) > (rest > 0):
            raise Refusal("Nur eine Zeile darf ohne Betrag bleiben; sie erhält den Rest, wenn es einen gibt.")
        return sum_by((contract, amount or rest) for contract, amount in rows)
