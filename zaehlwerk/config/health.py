from django.db import DatabaseError
from django.http import HttpRequest, HttpResponse
from django.views.decorators.cache import never_cache

from zaehlwerk.core.models import Supplier


@never_cache
def healthz(request: HttpRequest) -> HttpResponse:
    try:
        Supplier.objects.exists()
    except DatabaseError:
        return HttpResponse("Die Datenbank ist nicht nutzbar.\n", "text/plain", status=503)
    return HttpResponse("ok\n", "text/plain")
