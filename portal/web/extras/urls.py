from django.urls import path

from portal.web.extras import views

urlpatterns = [
    path("<int:pk>/", views.extras, name="extras"),
    path("<int:pk>/turnus/", views.cycle, name="billing_cycle"),
    path("<int:pk>/zwischenrechnung/", views.interim, name="interim_bill"),
    path("<int:pk>/papier/", views.copy, name="paper_copy"),
    path("<int:pk>/verbrauch/senden/", views.send_history, name="history_send"),
    path("<int:pk>/verbrauch.csv", views.history_csv, name="history_csv"),
    path("<int:pk>/verbrauch.pdf", views.history_pdf, name="history_pdf"),
]
