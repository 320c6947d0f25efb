"""The online order: form, summary, and the button that § 312j(3) BGB prescribes."""

from hashlib import sha256
from typing import Any

from django.core.cache import cache
from django.db import transaction
from django.http import Http404, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.template.response import TemplateResponse

from zaehlwerk.contracts.models import Order
from zaehlwerk.customers.models import Customer
from zaehlwerk.portal.pages import FormPage, Page
from zaehlwerk.portal.public.order_form import OrderForm
from zaehlwerk.portal.public.tariffs import TariffPage
from zaehlwerk.workflows.lifecycle import orders

REMEMBERED_SECONDS = 3600


class PlaceOrder(TariffPage, FormPage):
    template_name = "portal/order.html"
    limit = "order"

    def admit(self) -> None:
        if not self.offer.can_be_ordered:
            raise Http404
        self.title = f"{self.offer.tariff} bestellen"

    @property
    def own_customers(self) -> list[Customer]:
        return list(Customer.objects.filter(pk__in=self.own_contracts.values("customer")))

    def get_initial(self) -> dict[str, Any]:
        asked, names = self.request.GET, ("salutation", "first_name", "name", "email", "phone")
        known = {name: getattr(customer, name) for customer in self.own_customers[:1] for name in names}
        low = asked.get("nt")
        return {"expected_kwh": asked.get("kwh"), "low_kwh": low, "two_registers": bool(low), **known}

    def get_form(self, form_class: Any = None) -> OrderForm:
        return OrderForm(self.offer, self.supplier, self.today, **self.get_form_kwargs())

    def form_valid(self, form: Any) -> Any:
        step = self.request.POST.get("step")
        if step == "order":
            return super().form_valid(form)
        if step == "change":
            return self.form_invalid(form)
        context = {"view": self, "form": form, "order": form.order, "offer": form.offer, "quote": form.quote}
        return TemplateResponse(self.request, "portal/order_summary.html", context)

    def perform(self, form: OrderForm) -> HttpResponseBase:
        order = form.order
        same = (each for each in self.own_customers if each.full_name == order.party.full_name)
        order.customer = next(same, None)
        # A second click, or the back button, sends the same form again.
        key = f"order:{sha256(repr((order.tariff_id, form.cleaned_data)).encode()).hexdigest()}"
        with transaction.atomic():
            if cache.add(key, None, REMEMBERED_SECONDS):
                order.save()
                orders.acknowledge(order, self.today)
                cache.set(key, order.pk, REMEMBERED_SECONDS)
        self.request.session["order"] = cache.get(key)
        return redirect("portal:ordered")


class Ordered(Page):
    title = "Vielen Dank für Ihren Auftrag"
    template_name = "portal/ordered.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(
            order=get_object_or_404(Order, pk=self.request.session.get("order")), **kwargs
        )
