from django.urls import path, re_path

from portal.web.ordering import placed, views
from portal.web.ordering.steps import STEPS

urlpatterns = [
    path("tarif/<slug:slug>/", views.start, name="order_start"),
    re_path(rf"^(?P<slug>{'|'.join(STEPS)})/$", views.step, name="order_step"),
    path("pruefen/", views.summary, name="order_summary"),
    path("unterlagen/<slug:name>.pdf", views.paper, name="order_paper"),
    path("danke/", placed.thanks, name="order_thanks"),
    path("bestaetigen/<str:token>/", placed.verify, name="order_verify"),
]
