"""Where clerks settle the Kündigungen and Widerrufe that could not be carried out by themselves."""

from functools import cached_property
from typing import Any

from django.contrib import admin
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path, reverse

from zaehlwerk.contracts.admin import PendingFilter
from zaehlwerk.core.clerks import forms
from zaehlwerk.core.clerks.admins import RecordAdmin, account, link
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.core.errors import Refusal
from zaehlwerk.selfservice.models import Declaration, DeclarationKind
from zaehlwerk.workflows.selfservice import declarations


class DecisionForm(forms.Form):
    number = forms.Line("Vertragskonto oder Auftrag", 30, required=False)
    kind = forms.Choice("Ausführen als", DeclarationKind)
    remark = forms.Line(
        "Vermerk",
        300,
        required=False,
        help_text="Nötig, wenn Sie nichts ausführen. Bitte antworten Sie dann selbst.",
    )


class DeclarationPage(FormPage):
    template_name = "portal/clerks/declaration.html"
    permission_required = "selfservice.view_declaration"
    permission_to_post = "selfservice.change_declaration"
    form_class = DecisionForm
    intro = (
        "Es zählt der Tag des Eingangs. Das Vertragsende ist binnen einer Woche zu bestätigen (§ 41b Abs. "
        "1 EnWG)."
    )
    submit, wishes = "Ausführen", {"close": "Ohne Ausführung erledigen"}

    @cached_property
    def declaration(self) -> Declaration:
        return get_object_or_404(Declaration, pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return str(self.declaration)

    def back_url(self) -> str:
        return f"{reverse('admin:selfservice_declaration_changelist')}?stand=offen"

    def get_initial(self) -> dict[str, Any]:
        return {"number": self.declaration.contract or self.declaration.order, "kind": self.declaration.kind}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            declaration=self.declaration, contract=self.declaration.contract, **kwargs
        )

    def process(self, form: DecisionForm) -> str:
        if self.wish == "close":
            if not form.remark:
                raise Refusal("Bitte vermerken, warum nichts auszuführen ist.")
            declarations.close(self.declaration.pk, form.remark, self.today)
            return "Die Erklärung ist erledigt."
        return declarations.carry_out_for(self.declaration.pk, form.number, form.kind, self.today)


@admin.register(Declaration)
class DeclarationAdmin(RecordAdmin):
    list_display = ("subject", "received_at", "name", "number", account, "remark", "closed_on")
    list_display_links = None
    list_filter = (PendingFilter, "kind")
    list_select_related = ("contract",)
    search_fields = ("name", "number", "email")

    @admin.display(description="Art", ordering="kind")
    def subject(self, declaration: Declaration) -> str:
        return link(
            reverse("admin:settle_declaration", args=[declaration.pk]), declaration.get_kind_display()
        )

    def get_urls(self) -> list[URLPattern]:
        view: Any = DeclarationPage.as_view()
        return [
            path("<int:pk>/erledigen/", self.admin_site.admin_view(view), name="settle_declaration"),
            *super().get_urls(),
        ]
