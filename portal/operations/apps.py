from django.apps import AppConfig
from django.core.checks import Tags, register

from portal.operations import checks, logs


class OperationsConfig(AppConfig):
    name = "portal.operations"

    def ready(self) -> None:
        logs.keep_secrets_out()
        register(checks.of_settings, Tags.security)
        register(checks.of_database, Tags.database, deploy=True)
