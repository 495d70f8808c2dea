from importlib import import_module

from django.apps import AppConfig


class ApiConfig(AppConfig):
    name = "portal.api"
    verbose_name = "API"

    def ready(self) -> None:
        import_module(f"{self.name}.tokens.admin")
