"""The daily step for devices."""

from datetime import date
from functools import partial

from portal.journeys.modules import advising, devices, relief_list
from portal.supplier.batch import for_each
from portal.tariffs.catalog import Catalog


def modules(today: date) -> None:
    for_each(
        devices.without_choice(today), partial(devices.ask_for_default, today=today), today=today
    )
    review = partial(advising.review, catalog=Catalog(), today=today)
    for_each(advising.to_review(today), review, today=today)
    relief_list.remind(today)
