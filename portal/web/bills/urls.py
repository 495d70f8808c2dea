from django.urls import path

from portal.web.bills import views

urlpatterns = [
    path("<int:pk>/", views.bill, name="bill"),
    path("vertrag/<int:pk>/", views.of_contract, name="bills"),
]
