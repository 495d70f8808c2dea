from django.urls import path

from portal.web.devices import declarations, smart_meters, views

urlpatterns = [
    path("<int:pk>/", views.devices, name="devices"),
    path("<int:pk>/anmelden/", views.register, name="device_register"),
    path("<int:pk>/<int:device_id>/abmelden/", views.remove, name="device_remove"),
    path("<int:pk>/modul/", views.ask, name="module_request"),
    path(
        "<int:pk>/antrag/<int:request_id>/zuruecknehmen/", views.take_back, name="request_take_back"
    ),
    path("<int:pk>/smart-meter/", smart_meters.order, name="smart_meter_order"),
    path("<int:pk>/umlagen/<slug:kind>/", declarations.declare, name="relief_declare"),
    path("<int:pk>/umlagen/<int:relief_id>/beenden/", declarations.end, name="relief_end"),
]
