from django.urls import path

from portal.web.adviser import views

urlpatterns = [
    path("", views.public, name="adviser"),
    path("<int:pk>/", views.own, name="own_adviser"),
]
