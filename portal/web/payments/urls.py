from django.urls import path

from portal.web.payments import views

urlpatterns = [
    path("", views.contracts, name="payments"),
    path("<int:pk>/", views.statement, name="statement"),
    path("<int:pk>/zahltag/", views.payment_day, name="payment_day"),
    path("<int:pk>/erstattung/", views.pay_out, name="pay_out"),
    path("abschlag/<int:pk>/", views.instalment, name="instalment"),
]
