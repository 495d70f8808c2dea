import errno
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Callable
from contextlib import nullcontext, suppress
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import CommandError
from django.core.servers import basehttp
from django.core.wsgi import get_wsgi_application
from django.utils import timezone

from portal import environment
from portal.base import jobs, progress
from portal.base.commands import PortalCommand
from portal.demo import building, logins, modules, people, second_core
from portal.demo.crowd import Crowd
from portal.documents import pango
from portal.documents import tasks as document_tasks

HOST = "127.0.0.1"


def whole_number(least: int, most: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isdecimal() and least <= int(text) <= most):
            raise ArgumentTypeError(f"give a whole number from {least} to {most}")
        return int(text)

    return parse


class Command(PortalCommand):
    help = "Build a fictional supplier with customers, and serve it. Keeps what is already there."
    needs_database = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=whole_number(1, 65535), default=8000)
        parser.add_argument("--no-serve", action="store_true", help="build it, and stop")
        parser.add_argument(
            "--contracts",
            type=whole_number(0, 1_000_000),
            default=0,
            metavar="N",
            help="add N contracts that are due for billing",
        )

    def handle(self, *args: Any, port: int, no_serve: bool, contracts: int, **options: Any) -> None:
        building.refuse_in_production()
        pango.require()
        server = None if no_serve else self._listen(port)
        address_file = environment.demo_address_file(settings.DATA_DIR)
        if environment.local_url(settings.DATA_DIR) == settings.PORTAL_URL:
            settings.PORTAL_URL = f"http://{HOST}:{port}"
            address_file.write_text(settings.PORTAL_URL)
        self.stdout.write("Preparing the demo …")
        call_command("migrate", verbosity=0)
        today = timezone.localdate()
        with jobs.inline():
            with nullcontext() if building.is_built() else second_core.helping():
                building.build(today)
            document_tasks.sweep()
        if contracts:
            crowd = Crowd(today)
            with self.progress_bar("Adding contracts"):
                for serial in progress.counted(crowd.next_serials(contracts)):
                    crowd.add(serial)
        self._introduce(is_serving=server is not None)
        if server:
            self._serve(server)

    def _listen(self, port: int) -> basehttp.ThreadedWSGIServer:
        try:
            return basehttp.ThreadedWSGIServer((HOST, port), basehttp.WSGIRequestHandler)
        except OSError as error:
            cause = (
                "is in use" if error.errno == errno.EADDRINUSE else f"is closed: {error.strerror}"
            )
            raise CommandError(f"Port {port} {cause}. Choose another with --port.") from None

    def _introduce(self, *, is_serving: bool) -> None:
        url = settings.PORTAL_URL
        rows = [
            ("Portal", f"{url}/  (try the postcode 00100)"),
            ("Admin", f"{url}/admin/"),
            ("Mailbox", f"{url}/demo/mail/"),
            ("Customer", people.ERIKA.email),
            ("Smart meter", modules.LENA.email),
            ("Business", people.BAKERY.email),
            ("Staff", logins.ADMIN),
            ("Staff roles", ", ".join(f"{name}@{people.DOMAIN}" for name in logins.STAFF)),
            ("Password", logins.PASSWORD),
            ("Data", settings.DATA_DIR),
        ]
        self.stdout.write("\n" + "\n".join(f"  {label:<12}{value}" for label, value in rows))
        self.stdout.write("\nStop it with Ctrl-C." if is_serving else "\nThe demo is built.")
        self.stdout.flush()

    def _serve(self, server: basehttp.ThreadedWSGIServer) -> None:
        server.set_app(get_wsgi_application())
        with server, suppress(KeyboardInterrupt):
            server.serve_forever()
