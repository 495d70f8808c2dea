from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone

from portal.base import broker
from portal.billing import run as billing_run
from portal.billing.issuing import BillingContext
from portal.billing.models import Bill
from portal.celery import app
from portal.daily import job
from portal.demo.crowd import Crowd
from portal.documents import outbox
from portal.documents.models import Mail
from portal.operations import schedule, tasks
from tests.documents.notes import NOTE, TO
from tests.operations.requests import as_a_request
from tests.operations.servers import HOST, free_port, silent_port
from tests.world import NOW, TODAY, work


def named(calls):
    return [(call.job.name.rpartition(".")[2], call.queue, call.expires) for call in calls]


def test_only_the_first_twenty_mails_of_a_request_are_urgent(published):
    as_a_request(lambda: [outbox.queue(NOTE, to=TO) for _ in range(22)])
    outbox.queue(NOTE, to=TO)
    assert [call.queue for call in published] == ["urgent"] * 20 + ["bulk"] * 3
    assert Mail.objects.filter(is_urgent=True).count() == 20


def test_a_sweep_adds_one_expiring_task_to_the_bulk_queue_however_much_is_due(published):
    as_a_request(lambda: outbox.queue(NOTE, to=TO))
    for _ in range(5):
        outbox.queue(NOTE, to=TO)
    published.clear()
    tasks.sweep()
    assert named(published) == [("send", "urgent", 60), ("catch_up", "bulk", 60)]


def test_a_run_is_handed_out_again_only_after_it_has_stood_still(published, clock):
    Crowd(TODAY).add(1000)
    billing_run.start(TODAY)
    handed_out = []
    for seconds in (30, 40, 1):
        clock.shift(seconds)
        published.clear()
        tasks.catch_up()
        handed_out.append(named(published).count(("bill", "bulk", None)))
    assert handed_out == [0, 1, 0]


@pytest.mark.long
def test_a_deadlock_holds_no_bill_but_leaves_it_to_be_tried_again(supplier, monkeypatch):
    def deadlock(draft, context):
        raise OperationalError("deadlock detected")

    Crowd(TODAY).add(1000)
    run = billing_run.start(TODAY)
    monkeypatch.setattr(billing_run.issuing, "issue", deadlock)
    with pytest.raises(OperationalError):
        billing_run.work_on(run.entries.get().pk, BillingContext.on(TODAY))
    assert (len(billing_run.pending(run)), work("bill"), Bill.objects.count()) == (1, [], 0)


@pytest.mark.parametrize("scheme", ["redis", "amqp"])
def test_a_dead_or_silent_broker_is_given_up(scheme, monkeypatch, caplog):
    monkeypatch.setattr(broker, "IMPATIENT", dict(broker.IMPATIENT, socket_timeout=0.1))
    monkeypatch.setattr(broker, "TIMEOUT_SECONDS", 0.1)
    with silent_port() as silent:
        for port in (free_port(), silent):
            monkeypatch.setenv("CELERY_BROKER_WRITE_URL", f"{scheme}://{HOST}:{port}/0")
            assert str(port) in app.conf.broker_write_url
            assert not broker.is_reachable()
            broker.publish([broker.Call(tasks.daily, [], "bulk")])
    assert caplog.text.count("a sweep must find portal.operations.tasks.daily") == 2


def test_the_daily_job_runs_once_a_day_and_every_hour_while_it_fails(supplier, clock, monkeypatch):
    outcomes, hours = [[], ["step"], [], []], []

    def run(today):
        hours.append((today.day, timezone.localtime().hour))
        return outcomes.pop(0)

    monkeypatch.setattr(job, "run", run)
    for half_hours in range(60):
        clock.move_to(NOW + half_hours * timedelta(minutes=30, seconds=10))
        schedule.run_if_due(timezone.now())
    assert hours == [(20, 9), (21, 4), (21, 5)]
