from django.contrib import admin
from django.urls import include, path

from portal.operations.health import health
from portal.security.public import public

urlpatterns = [
    path("admin/", admin.site.urls),
    path("health/", public(health, limit=None), name="health"),
    path("demo/mail/", include("portal.demo.mailbox.urls")),
    path("", include("portal.api.urls")),
    path("", include("portal.web.urls")),
]
