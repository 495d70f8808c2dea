from django.urls import path, re_path

from portal.security.public import Limit, public
from portal.web.ordering import placed, views
from portal.web.ordering.steps import STEPS

urlpatterns = [
    path("tarif/<slug:slug>/", public(views.start), name="order_start"),
    re_path(rf"^(?P<slug>{'|'.join(STEPS)})/$", public(views.step), name="order_step"),
    path("pruefen/", public(views.summary, Limit.ORDER), name="order_summary"),
    path("unterlagen/<slug:name>.pdf", public(views.paper, Limit.PDF), name="order_paper"),
    path("danke/", public(placed.thanks), name="order_thanks"),
    path("bestaetigen/<str:token>/", public(placed.verify, Limit.LINK), name="order_verify"),
]
