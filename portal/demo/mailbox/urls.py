from django.urls import path

from portal.demo.mailbox import views
from portal.security.public import public

urlpatterns = [
    path("", public(views.mailbox), name="demo_mailbox"),
    path("<slug:name>/", public(views.mail), name="demo_mail"),
    path("<slug:name>/<int:position>/", public(views.attachment), name="demo_attachment"),
]
