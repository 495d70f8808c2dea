from django.urls import path

from portal.security.public import Limit, public
from portal.web.calculator import views

urlpatterns = [
    path("", public(views.home), name="home"),
    path("tarife/", public(views.results), name="offers"),
    path(
        "tarife/<slug:slug>/preisblatt.pdf",
        public(views.price_sheet, Limit.PDF),
        name="price_sheet",
    ),
]
