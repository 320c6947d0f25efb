from typing import Any

from django.db.models import Min

from zaehlwerk.core.clerks.pages import Page
from zaehlwerk.workflows.privacy.erasure import erasable

SHOWN = 200


class Erasable(Page):
    title = "Zur Löschung fällig"
    permission_required = "workflows.add_erasure"
    template_name = "backoffice/erasable.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        customers = erasable(self.today).annotate(contract_id=Min("contracts")).order_by("number")
        return super().get_context_data(customers=customers[:SHOWN], **kwargs)
