from django.urls import path

from portal.web.privacy import views

urlpatterns = [
    path("", views.your_data, name="your_data"),
    path("herunterladen/", views.download, name="data_download"),
    path("loeschen/", views.erase, name="data_erase"),
    path("behalten/", views.keep, name="data_keep"),
]
