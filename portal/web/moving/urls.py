from django.urls import path

from portal.web.moving import views

urlpatterns = [
    path("melden/<int:pk>/", views.report, name="report_move"),
    path("<int:pk>/", views.progress, name="move"),
    path("<int:pk>/ablesen/<slug:home>/", views.handover_reading, name="handover_reading"),
]
