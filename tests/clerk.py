"""The product as a clerk's browser sees it."""

import html
import re

import time_machine
from django.urls import reverse
from django.utils.html import strip_tags

from zaehlwerk.contracts.models import Contract


def text(response):
    return " ".join(html.unescape(strip_tags(response.content.decode().replace("<td", " <td"))).split())


class Clerk:
    def __init__(self, client):
        self.client = client

    def on(self, day):
        return time_machine.travel(f"{day} 10:00+01:00")

    def get(self, route, *args, **query):
        response = self.client.get(reverse(route, args=args), query, follow=True)
        assert response.status_code == 200
        return response

    def post(self, route, *args, **values):
        response = self.client.post(reverse(route, args=args), values, follow=True)
        assert response.status_code == 200
        return response

    def insist(self, route, *args, **values):
        """Sends a form, and says yes if it asks back."""
        response = self.post(route, *args, **values)
        if question := re.search(r'name="confirmed" value="(\w+)"', response.content.decode()):
            return self.post(route, *args, **values | {"confirmed": question[1]})
        return response

    def act(self, number, slug, /, **values):
        """Does a job of the account page, and returns the text of the page that follows."""
        route, pk = f"backoffice:account_{slug}", Contract.objects.get(number=number).pk
        return text(self.post(route, pk, **self._shown(route, pk) | values))

    def act_and_confirm(self, number, slug, /, **values):
        """Does a job that asks back, and returns the question and the text of the page that follows."""
        route, pk = f"backoffice:account_{slug}", Contract.objects.get(number=number).pk
        return self.act(number, slug, **values), text(
            self.insist(route, pk, **self._shown(route, pk) | values)
        )

    def _shown(self, route, pk):
        form = self.get(route, pk).context["form"]
        return {field.name: field.value() for field in form if field.value() not in (None, False)}

    def bulk(self, model, action, rows):
        ids = [row.pk for row in rows]
        url = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")
        return self.client.post(url, {"action": action, "_selected_action": ids}, follow=True)
