from django.urls import path

from portal.security.public import Limit, public
from portal.web.switching import announced, views

urlpatterns = [
    path("tarifwechsel/<int:pk>/", views.other_tariffs, name="other_tariffs"),
    path("tarifwechsel/<int:pk>/<slug:slug>/", views.switch, name="switch_tariff"),
    path("tarifwechsel/<int:pk>/<slug:slug>/<slug:name>.pdf", views.paper, name="switch_paper"),
    path("widerspruch/<int:pk>/", announced.object_to_transfer, name="object_to_transfer"),
    path("preisaenderungen/", public(announced.price_changes), name="price_changes"),
    path(
        "preisaenderungen/<int:pk>.pdf",
        public(announced.price_sheet, Limit.PDF),
        name="price_change_sheet",
    ),
]
