from django.urls import path
from django.views.generic import TemplateView
from django.views.i18n import set_language

from portal.supplier.models import LegalText
from portal.web.frame import checks, views

Kind = LegalText.Kind

urlpatterns = [
    path("farbe.css", views.accent, name="accent"),
    path("logo/", views.logo, name="logo"),
    path("sprache/", set_language, name="set_language"),
    path("pruefen/<slug:kind>/", checks.check, name="check"),
    path("impressum/", views.legal_text, {"kind": Kind.IMPRINT}, name="imprint"),
    path("datenschutz/", views.legal_text, {"kind": Kind.PRIVACY}, name="privacy"),
    path("barrierefreiheit/", views.legal_text, {"kind": Kind.ACCESSIBILITY}, name="accessibility"),
    path("stromkennzeichnung/", views.fuel_mix, name="fuel_mix"),
    path(
        "beschwerden/", TemplateView.as_view(template_name="frame/disputes.html"), name="disputes"
    ),
]
