from django.urls import path

from portal.web.consumption import views

urlpatterns = [
    path("<int:pk>/", views.consumption, name="consumption"),
    path("<int:pk>/viertelstunden.csv", views.download, name="consumption_csv"),
    path("<int:pk>/preise/", views.prices, name="day_prices"),
]
