"""Times the adviser's whole page on one core, in a database of its own.

python -m tools.benchmark_adviser
"""

# ruff: noqa: E402

import os
import statistics
import time
import timeit
from collections.abc import Callable
from functools import partial

import django

os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
os.environ.pop("DATABASE_URL", None)
django.setup()

from django.core.management import call_command
from django.db import transaction
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from portal.demo import building, modules
from portal.rules.load import curves
from portal.rules.periods import DAY

ASKED = {
    "postcode": "00100",
    "kind": "heat_pump",
    "device_kwh": 4500,
    "arrangement": "joint",
    "household_kwh": 3000,
    "meter_kind": "modern",
    "shift": 50,
}


def pages() -> dict[str, Callable[[], object]]:
    today = timezone.localdate()
    building.enter_master_data(today)
    supply = modules.join(curves.year_until(today - DAY).first, today=today)
    client = Client(HTTP_HOST="localhost")
    client.force_login(supply.contract.customer.user)  # type: ignore[arg-type]
    own = partial(client.get, reverse("own_adviser", args=[supply.pk]))
    public = partial(client.post, reverse("adviser"), ASKED)
    if "Tagen verwendet" not in own().text or "H25" not in public().text:
        raise SystemExit("The adviser did not compare the modules.")
    return {"Adviser, a year of quarter hours": own, "Adviser, standard profiles": public}


def main() -> None:
    call_command("migrate", verbosity=0)
    with transaction.atomic():  # so that no PDF is rendered
        for name, job in pages().items():
            times = timeit.repeat(job, timer=time.process_time, number=1, repeat=15)
            print(f"{name:<36}{statistics.median(times) * 1000:7.2f} ms (median processor time)")
        transaction.set_rollback(True)


if __name__ == "__main__":
    main()
