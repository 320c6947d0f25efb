from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks.pages import FormPage
from zaehlwerk.documents.models import Document


class AccountAction(FormPage):
    slug = ""

    @classmethod
    def offered_for(cls, contract: Contract) -> bool:
        return True

    @cached_property
    def contract(self) -> Contract:
        return get_object_or_404(Contract.objects.with_parties(), pk=self.kwargs["pk"])

    def back_url(self) -> str:
        return reverse("backoffice:account", args=[self.kwargs["pk"]])

    @staticmethod
    def with_link(message: str, document: Document) -> str:
        url = reverse("backoffice:document", args=[document.pk])
        return format_html('{} <a class="underline" href="{}">{} öffnen</a>', message, url, document.title)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(contract=self.contract, **kwargs)
