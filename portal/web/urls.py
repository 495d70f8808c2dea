from django.urls import include, path

urlpatterns = [
    path("", include("portal.web.frame.urls")),
    path("", include("portal.web.calculator.urls")),
    path("bestellung/", include("portal.web.ordering.urls")),
    path("konto/", include("portal.web.accounts.urls")),
    path("uebersicht/", include("portal.web.overview.urls")),
    path("zaehler/", include("portal.web.readings.urls")),
    path("postfach/", include("portal.web.inbox.urls")),
    path("vertrag/", include("portal.web.contracts.urls")),
]
