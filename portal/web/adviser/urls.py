from django.urls import path

from portal.security.public import public
from portal.web.adviser import views

urlpatterns = [
    path("", public(views.public), name="adviser"),
    path("<int:pk>/", views.own, name="own_adviser"),
]
