from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate

from portal.base import catalogs, triggers


class BaseConfig(AppConfig):
    name = "portal.base"

    def ready(self) -> None:
        catalogs.compile_if_stale()
        pre_migrate.connect(triggers.drop, sender=self)
        post_migrate.connect(triggers.install, sender=self)
