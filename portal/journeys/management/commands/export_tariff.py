from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError

from portal.base.commands import PortalCommand
from portal.tariffs.exchange import document
from portal.tariffs.models import Tariff


class Command(PortalCommand):
    help = "Print a tariff with its terms, texts, prices and fees, as `import_file` takes it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("slug", help="the tariff's short name in links")

    def handle(self, *args: Any, slug: str, **options: Any) -> None:
        tariffs = Tariff.objects.in_bulk(field_name="slug")
        if slug not in tariffs:
            raise CommandError(f"There is no such tariff. There are: {', '.join(tariffs)}.")
        self.stdout.write(document.export(tariffs[slug]))
