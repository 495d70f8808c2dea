from django.urls import path
from django.views.generic import TemplateView

from portal.web.reading_link import views

urlpatterns = [
    path(
        "danke/",
        TemplateView.as_view(template_name="reading_link/thanks.html"),
        name="reading_link_thanks",
    ),
    path("<str:token>/", views.report, name="reading_link"),
]
