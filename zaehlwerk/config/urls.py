from django.contrib import admin
from django.urls import include, path

from zaehlwerk.config.health import healthz
from zaehlwerk.portal import views as portal

admin.site.index_title = "Start"

urlpatterns = [
    path("", portal.start),
    path("healthz", healthz),
    path("api/v1/", include("zaehlwerk.api.urls")),
    path("admin/", include("zaehlwerk.backoffice.urls")),
    path("admin/", admin.site.urls),
]
