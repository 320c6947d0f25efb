from django.contrib import admin
from django.urls import include, path

from zaehlwerk.config.health import healthz
from zaehlwerk.portal.authentication.clerks import ClerkLogin

admin.site.index_title = "Start"

handler403 = "zaehlwerk.portal.errors.forbidden"
handler404 = "zaehlwerk.portal.errors.not_found"

urlpatterns = [
    path("healthz", healthz),
    path("api/v1/", include("zaehlwerk.api.urls")),
    path("zugang/", include("zaehlwerk.portal.authentication.urls")),
    # It stands before the admin's own login, which knows no second factor and no lock-out.
    path("admin/login/", ClerkLogin.as_view()),
    path("admin/", include("zaehlwerk.backoffice.urls")),
    path("admin/", admin.site.urls),
    path("", include("zaehlwerk.portal.urls")),
]
