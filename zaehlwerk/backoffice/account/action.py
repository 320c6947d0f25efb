from functools import cached_property
from typing import Any

from django.shortcuts import get_object_or_404
from django.urls import reverse

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.clerks.pages import FormPage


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

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(contract=self.contract, **kwargs)
