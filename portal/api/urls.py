from django.urls import path, re_path
from django.views.generic import TemplateView

from portal.api import problems
from portal.api.tokens import views
from portal.api.v1 import api, for_programs
from portal.security.public import public

urlpatterns = [
    path("smarthome/<int:pk>/", views.keys, name="home_keys"),
    path("api/v1/", public(TemplateView.as_view(template_name="api/docs.html")), name="api_docs"),
    path("api/v1/", api.urls),
    re_path(r"^api/v1/.", public(for_programs(problems.no_such_route), limit=None)),
]
