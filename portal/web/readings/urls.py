from django.urls import path

from portal.web.readings import views

urlpatterns = [
    path("", views.meters, name="meters"),
    path("<int:pk>/", views.readings, name="readings"),
    path("<int:pk>/melden/", views.report, name="reading_report"),
]
