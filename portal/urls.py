from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("admin/", admin.site.urls),
    path("demo/mail/", include("portal.demo.mailbox.urls")),
    path("", include("portal.web.urls")),
]
