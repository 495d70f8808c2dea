from django.urls import path

from portal.web.profile import banking, views

urlpatterns = [
    path("code/", views.access_code, name="access_code"),
    path("konto/<int:pk>/anschrift/", views.address, name="profile_address"),
    path("konto/<int:pk>/kontakt/", views.contact, name="profile_contact"),
    path("konto/<int:pk>/email/", views.email, name="profile_email"),
    path("vertrag/<int:pk>/lastschrift/", banking.give, name="mandate_give"),
    path("vertrag/<int:pk>/lastschrift/beenden/", banking.revoke, name="mandate_revoke"),
    path("vertrag/<int:pk>/erstattungskonto/", banking.refund_account, name="refund_account"),
]
