from django.urls import path

from portal.web.inbox import views

urlpatterns = [
    path("", views.inbox, name="inbox"),
    path("<uuid:key>/", views.document, name="document"),
    path("<uuid:key>/xrechnung/", views.xrechnung, name="xrechnung"),
]
