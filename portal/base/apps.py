from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate

from portal.base import catalogs, triggers


class BaseConfig(AppConfig):
    name = "portal.base"

    def import_models(self) -> None:
        catalogs.compile_if_stale()  # Django reads the catalog once, while it loads the models
        super().import_models()

    def ready(self) -> None:
        pre_migrate.connect(triggers.drop, sender=self)
        post_migrate.connect(triggers.install, sender=self)
