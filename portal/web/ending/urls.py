from django.urls import path

from portal.security.public import Limit, public
from portal.web.ending import views
from portal.web.ending.forms import CancellationForm, WithdrawalForm

# No limit may refuse a declaration (§312k, §356a BGB) or its receipt. `floods` sorts out abuse.
urlpatterns = [
    path(
        "kuendigen/",
        public(views.declare, limit=None),
        {"form_class": CancellationForm},
        name="cancel",
    ),
    path(
        "widerrufen/",
        public(views.declare, limit=None),
        {"form_class": WithdrawalForm},
        name="withdraw",
    ),
    path("widerrufen/formular.pdf", public(views.blank_form, Limit.PDF), name="withdrawal_form"),
    path("widerrufen/formular-<int:pk>.pdf", views.filled_form, name="filled_withdrawal_form"),
    path("eingang/<uuid:key>/", public(views.receipt, limit=None), name="receipt"),
    path("eingang/<uuid:key>.pdf", public(views.receipt_pdf, limit=None), name="receipt_pdf"),
]
