from django.urls import path

from portal.web.contracts import views

urlpatterns = [
    path("<int:pk>/", views.contract, name="contract"),
    path("<int:pk>/<slug:name>.pdf", views.paper, name="contract_paper"),
]
