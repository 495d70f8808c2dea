from django.urls import include, path

urlpatterns = [
    path("", include("portal.web.frame.urls")),
    path("", include("portal.web.calculator.urls")),
    path("bestellung/", include("portal.web.ordering.urls")),
    path("konto/", include("portal.web.accounts.urls")),
    path("uebersicht/", include("portal.web.overview.urls")),
    path("zaehler/", include("portal.web.readings.urls")),
    path("zahlungen/", include("portal.web.payments.urls")),
    path("verbrauch/", include("portal.web.consumption.urls")),
    path("geraete/", include("portal.web.devices.urls")),
    path("modulberater/", include("portal.web.adviser.urls")),
    path("postfach/", include("portal.web.inbox.urls")),
    path("vertrag/", include("portal.web.contracts.urls")),
    path("", include("portal.web.ending.urls")),
    path("umzug/", include("portal.web.moving.urls")),
    path("", include("portal.web.switching.urls")),
    path("z/", include("portal.web.reading_link.urls")),
    path("", include("portal.web.profile.urls")),
    path("anliegen/", include("portal.web.inquiries.urls")),
    path("abrechnung/", include("portal.web.extras.urls")),
    path("rueckstand/", include("portal.web.arrears.urls")),
]
