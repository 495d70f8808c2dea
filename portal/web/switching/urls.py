from django.urls import path

from portal.web.switching import announced, views

urlpatterns = [
    path("tarifwechsel/<int:pk>/", views.other_tariffs, name="other_tariffs"),
    path("tarifwechsel/<int:pk>/<slug:slug>/", views.switch, name="switch_tariff"),
    path("tarifwechsel/<int:pk>/<slug:slug>/<slug:name>.pdf", views.paper, name="switch_paper"),
    path("widerspruch/<int:pk>/", announced.object_to_transfer, name="object_to_transfer"),
    path("preisaenderungen/", announced.price_changes, name="price_changes"),
    path("preisaenderungen/<int:pk>.pdf", announced.price_sheet, name="price_change_sheet"),
]
