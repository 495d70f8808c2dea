"""What a page costs, through all middleware but without a server."""

import io
from collections.abc import Callable
from functools import partial

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.db.models import QuerySet
from django.test import Client, RequestFactory, override_settings
from django.urls import reverse

from portal.billing.models import Bill
from portal.contracts.models import Supply
from portal.customers.models import Customer, User
from portal.demo.benchmark import seed
from portal.demo.benchmark.bench import HUGE, SMALL, Bench
from portal.demo.benchmark.timing import Figures, milliseconds, side_by_side

RARE_NAME = "Einzigartig"


def against_bare_view(bench: Bench) -> Figures:
    bench.use(SMALL)
    with override_settings(ROOT_URLCONF="portal.demo.benchmark.urls"):
        browser = Browser(user_of(billed_supplies()[0]))
        jobs = {name: partial(browser.time, reverse(name)) for name in ("overview", "bare")}
        ms = side_by_side(jobs, rounds=200, warm_up=10)
    return {
        "page_vs_bare_view": ms["overview"] / ms["bare"],
        "overview_ms": ms["overview"],
        "bare_view_ms": ms["bare"],
    }


def growth(bench: Bench) -> Figures:
    def one(size: int, job: Callable[[], float]) -> float:
        bench.use(size)
        return job()

    jobs = {}
    for size in (SMALL, HUGE):
        bench.use(size)
        jobs[size] = _growing_pages()
    ms = {
        name: side_by_side(
            {size: partial(one, size, jobs[size][name]) for size in jobs}, rounds=21, warm_up=2
        )
        for name in jobs[SMALL]
    }
    worst = max(page[HUGE] / page[SMALL] for page in ms.values())
    return {"page_growth_100x": worst, "page_ms": ms}


def _growing_pages() -> dict[str, Callable[[], float]]:
    supply, other = billed_supplies()[1:3]
    Customer.objects.filter(contracts=other.contract).update(last_name=RARE_NAME)
    customer, staff = Browser(user_of(supply)), Browser(User.objects.get(email=seed.STAFF))
    search = reverse("admin:search")
    worklist = reverse("admin:supplier_workitem_changelist")
    return {
        "overview": partial(customer.time, reverse("overview")),
        "inbox": partial(customer.time, reverse("inbox")),
        "search_by_number": partial(staff.time, f"{search}?q={supply.contract.number}"),
        "search_by_rare_name": partial(staff.time, f"{search}?q={RARE_NAME}"),
        "search_by_common_name": partial(staff.time, f"{search}?q={seed.COMMON_NAME}"),
        "worklist": partial(staff.time, reverse("admin:index")),
        "worklist_in_full": partial(staff.time, f"{worklist}?state=open"),
    }


def billed_supplies() -> QuerySet[Supply]:
    """Those with a forecast, as the daily job would have left them."""
    billed = Supply.objects.filter(pk__in=Bill.objects.values("supply"), forecast__isnull=False)
    return billed.order_by("pk")


def user_of(supply: Supply) -> User:
    return User.objects.get(customers__contracts=supply.contract_id)


def cookie_of(user: User) -> str:
    client = Client()
    client.force_login(user)
    return f"{settings.SESSION_COOKIE_NAME}={client.cookies[settings.SESSION_COOKIE_NAME].value}"


class Browser:
    """Calls the application as gunicorn does. Django's test client would add time of its own."""

    def __init__(self, user: User) -> None:
        self._application = WSGIHandler()
        self._requests = RequestFactory(headers={"host": "localhost", "cookie": cookie_of(user)})

    def time(self, path: str) -> float:
        """Up to the page that it leads to, which must not be the login."""
        environ, answers = self._requests.get(path).environ, []

        def fetch() -> None:
            answers.append(self._application(environ, lambda *_response: io.BytesIO().write))
            answers[0].close()

        ms = milliseconds(fetch)
        (answer,) = answers
        if answer.status_code == 302 and "next=" not in answer["Location"]:
            return ms + self.time(answer["Location"])
        if answer.status_code != 200:
            raise RuntimeError(f"{path} answered with status {answer.status_code}")
        return ms
