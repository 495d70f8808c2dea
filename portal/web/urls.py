from django.urls import include, path
from django.views.generic import TemplateView

todo = TemplateView.as_view(template_name="web/base.html")
urlpatterns = [
    path("konto/", include("allauth.urls")),
    path("", todo, name="home"),
    path("uebersicht/", todo, name="overview"),
    path("postfach/", todo, name="inbox"),
    path("bestellung/bestaetigen/<str:token>/", todo, name="order_verify"),
]
