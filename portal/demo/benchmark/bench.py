"""The scratch installation from inside: its databases of several sizes, and its processes."""

import os
import shutil
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.utils import timezone

from portal.customers import registration
from portal.customers.models import User
from portal.demo import building
from portal.demo.benchmark import cloning, scratch, seed

SMALL, LARGE, HUGE = 1_000, 10_000, 100_000


class Bench(ExitStack):
    def __init__(self, plan: scratch.Plan) -> None:
        super().__init__()
        self.plan, self.today = plan, timezone.localdate()
        self._seed = connections[DEFAULT_DB_ALIAS]
        self._databases: dict[int, BaseDatabaseWrapper] = {}
        self._require_scratch()
        call_command("migrate", verbosity=0)
        building.enter_master_data(self.today)
        staff = User.objects.create(email=seed.STAFF, is_staff=True, is_superuser=True)
        registration.mark_verified(staff)
        self._master_data = cloning.marks()
        seed.enter(self.today)

    def use(self, contracts: int) -> None:
        """From now on, work on the database of that size. The others stay connected."""
        if contracts not in self._databases:
            self._databases[contracts] = connections[DEFAULT_DB_ALIAS] = self._copy(contracts)
            tell(f"Growing a database to {contracts:,} contracts")
            cloning.multiply(self._master_data, contracts // seed.CONTRACTS)
            with connection.cursor() as cursor:  # as autovacuum would have by now
                cursor.execute("VACUUM ANALYZE" if self.plan.server_url else "ANALYZE")
        connections[DEFAULT_DB_ALIAS] = self._databases[contracts]

    def start(self, *command: str, **options: Any) -> "subprocess.Popen[bytes]":
        """A Python module, on the small database. Whoever starts it stops it."""
        env = os.environ | {
            "DATABASE_URL": self.plan.database_url(settings.DATA_DIR, SMALL),
            "CELERY_BROKER_URL": self.plan.broker_url,
        }
        return subprocess.Popen([sys.executable, "-m", *command], env=env, **options)

    def _copy(self, contracts: int) -> BaseDatabaseWrapper:
        self._seed.close()
        copy = self._seed.copy()
        name = f"{self.plan.name}_{contracts}"
        if self.plan.server_url:
            scratch.on_server(self.plan, f"CREATE DATABASE {name} TEMPLATE {self.plan.name}_seed")
        else:
            name = shutil.copy(self._seed.settings_dict["NAME"], str(settings.DATA_DIR / name))
        copy.settings_dict["NAME"] = name
        return copy

    def _require_scratch(self) -> None:
        """An option in DATABASE_URL could name another database than its path does."""
        self._seed.ensure_connection()
        if self.plan.server_url:
            name = self._seed.connection.info.dbname
        else:
            name = Path(self._seed.settings_dict["NAME"]).name
        if name != f"{self.plan.name}_seed":
            raise SystemExit(f"DATABASE_URL leads to {name} and not to the scratch database.")


def tell(step: str) -> None:
    sys.stderr.write(f"{timezone.localtime():%H:%M:%S} {step} …\n")
