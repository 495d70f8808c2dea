from django.urls import path

from portal.web.inquiries import views

urlpatterns = [
    path("", views.inquiries, name="inquiries"),
    path("neu/", views.new, name="inquiry_new"),
    path("<int:pk>/", views.thread, name="inquiry"),
    path("<int:pk>/zuruecknehmen/", views.take_back, name="inquiry_take_back"),
    path("<int:pk>/ersatztermin/", views.take_alternative, name="inquiry_alternative"),
    path("anhang/<int:pk>/", views.attachment, name="inquiry_attachment"),
]
