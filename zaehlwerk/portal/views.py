from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from zaehlwerk.core.models import Supplier


def start(request: HttpRequest) -> HttpResponse:
    return render(request, "portal/start.html", {"supplier": Supplier.objects.first()})
