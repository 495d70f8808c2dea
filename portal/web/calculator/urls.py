from django.urls import path

from portal.web.calculator import views

urlpatterns = [
    path("", views.home, name="home"),
    path("tarife/", views.results, name="offers"),
    path("tarife/<slug:slug>/preisblatt.pdf", views.price_sheet, name="price_sheet"),
]
