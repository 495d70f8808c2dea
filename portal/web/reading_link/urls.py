from django.urls import path
from django.views.generic import TemplateView

from portal.security.public import Limit, public
from portal.web.reading_link import views

urlpatterns = [
    path(
        "danke/",
        public(TemplateView.as_view(template_name="reading_link/thanks.html")),
        name="reading_link_thanks",
    ),
    path("<str:token>/", public(views.report, Limit.LINK), name="reading_link"),
]
