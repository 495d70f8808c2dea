from django.urls import path

from portal.web.ending import views
from portal.web.ending.forms import CancellationForm, WithdrawalForm

urlpatterns = [
    path("kuendigen/", views.declare, {"form_class": CancellationForm}, name="cancel"),
    path("widerrufen/", views.declare, {"form_class": WithdrawalForm}, name="withdraw"),
    path("widerrufen/formular.pdf", views.blank_form, name="withdrawal_form"),
    path("widerrufen/formular-<int:pk>.pdf", views.filled_form, name="filled_withdrawal_form"),
    path("eingang/<uuid:key>/", views.receipt, name="receipt"),
    path("eingang/<uuid:key>.pdf", views.receipt_pdf, name="receipt_pdf"),
]
