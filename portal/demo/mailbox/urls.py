from django.urls import path

from portal.demo.mailbox import views

urlpatterns = [
    path("", views.mailbox, name="demo_mailbox"),
    path("<slug:name>/", views.mail, name="demo_mail"),
    path("<slug:name>/<int:position>/", views.attachment, name="demo_attachment"),
]
