"""The supplier's look, and the texts that the law wants on its site."""

from collections.abc import Callable
from decimal import Decimal
from pathlib import PurePath
from typing import Any

from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.views.decorators.cache import cache_control

from zaehlwerk.core.branding import LOGO_TYPES, palette
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.vocabulary import Commodity, Supply
from zaehlwerk.dunning.law.regimes import LARGE_DEBT, regime_on
from zaehlwerk.portal.pages import Page

# Their addresses change with their content.
_kept_a_day = cache_control(public=True, max_age=24 * 60 * 60)


@_kept_a_day
def colours(request: HttpRequest) -> HttpResponse:
    variables = "".join(
        f" --{name}: {code};" for name, code in palette(get_object_or_404(Supplier).colour).items()
    )
    return HttpResponse(f":root {{{variables} }}\n", content_type="text/css")


@_kept_a_day
def logo(request: HttpRequest, name: str) -> FileResponse:
    file = get_object_or_404(Supplier, logo=f"logo/{name}").logo
    try:
        return FileResponse(file.open(), content_type=LOGO_TYPES[PurePath(name).suffix[1:].lower()])
    except FileNotFoundError:
        raise Http404 from None


def text(name: str, title: str) -> Callable[..., HttpResponseBase]:
    return Page.as_view(template_name=f"portal/texts/{name}.html", title=title)


class ModelAgreement(Page):
    """Shows the model Abwendungsvereinbarung (§ 2(3) GVV)."""

    title = "Muster der Abwendungs\N{SOFT HYPHEN}vereinbarung"
    template_name = "portal/texts/model_agreement.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        law = regime_on(self.today, Supply.BASIC, Commodity.ELECTRICITY, household=True)
        small, large = (law.months_for(debt) for debt in (Decimal(0), LARGE_DEBT + 1))
        return super().get_context_data(law=law, small=small, large=large, large_debt=LARGE_DEBT, **kwargs)
