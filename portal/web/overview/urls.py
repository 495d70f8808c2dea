from django.urls import path

from portal.web.overview import views

urlpatterns = [path("", views.overview, name="overview")]
