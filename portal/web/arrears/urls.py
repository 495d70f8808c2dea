from django.urls import path

from portal.web.arrears import views

urlpatterns = [
    path("<int:pk>/", views.overdue, name="arrears"),
    path("<int:pk>/raten/", views.ask_for_plan, name="arrears_plan"),
    path("<int:pk>/haertefall/", views.report_hardship, name="arrears_hardship"),
]
