from django.apps import AppConfig
from django.db.models.signals import post_migrate
from django.utils.module_loading import import_string


class JourneysConfig(AppConfig):
    name = "portal.journeys"

    def ready(self) -> None:
        post_migrate.connect(
            import_string("portal.journeys.verify.known_faults.after_migrate"), sender=self
        )
