"""Something breaks in the middle of a billing run, and afterwards nothing is lost or doubled."""

import os
import random
import signal
import time
from pathlib import Path

import pytest

from tests.operations.servers import silent_port, until
from tests.operations.site import CONTRACTS

pytestmark = pytest.mark.processes


def at_random_moments(site, count, *, seed):
    """Each falls within a bill or two after the next mail, when the process has warmed up."""
    dice = random.Random(seed)
    for _ in range(count):
        before = min(len(site.smtp.received), CONTRACTS - 1)
        until(lambda before=before: len(site.smtp.received) > before)
        time.sleep(dice.uniform(0, 0.25))
        yield


def test_a_billing_run_that_is_killed_again_and_again_is_finished_by_the_next(site):
    run = site.start("portal", "billing_run")
    for _ in at_random_moments(site, 3, seed=1):
        site.kill(run)
        assert site.bills() < CONTRACTS
        run = site.start("portal", "billing_run")
    site.finish(run)
    site.assert_all_is_done(repeats=3)


def test_a_crash_between_sending_and_recording_repeats_that_mail_with_its_message_id(site, smtp):
    smtp.withholds = lambda mail: mail is smtp.received[0]
    first = site.start("portal", "billing_run")
    until(lambda: smtp.received)
    second = site.start("portal", "billing_run")
    until(lambda: site.waiting_for("advisory"))
    assert (site.bills(), len(smtp.received)) == (CONTRACTS, CONTRACTS)
    site.kill(first)
    site.finish(second)
    assert len(smtp.received) == CONTRACTS + 1
    assert smtp.received[0]["Message-ID"] == smtp.received[-1]["Message-ID"]
    site.assert_all_is_done(repeats=1)


def test_two_runs_at_once_bill_and_mail_everything_once(site):
    with site.database.transaction():  # holds both at the starting line
        site.database.execute("LOCK billing_run")
        runs = [site.start("portal", "billing_run") for _ in range(2)]
        until(lambda: site.waiting_for("relation") == 2)
    for run in runs:
        site.finish(run)
    assert site.count("billing_runentry") == 2 * CONTRACTS
    site.assert_all_is_done()


def test_a_billing_run_outlasts_having_its_database_connection_cut(site, smtp):
    smtp.withholds = lambda mail: True
    with site.database.transaction():  # first with a number drawn
        site.database.execute("LOCK billing_bill IN SHARE MODE")
        run = site.start("portal", "billing_run")
        until(lambda: site.waiting_for("relation"))
        assert site.cut_connections()
    until(lambda: smtp.received)  # then with a mail delivered and not yet recorded
    assert site.cut_connections()
    smtp.withholds = lambda mail: False
    for _ in at_random_moments(site, 4, seed=2):
        site.cut_connections()
    site.finish(run)
    site.assert_all_is_done()


def test_workers_finish_a_run_though_they_are_killed_and_cut_off(site, broker):
    site.beat()
    worker = site.worker()
    site.finish(site.step("start_run()"))
    moments = at_random_moments(site, 3, seed=3)
    next(moments)
    for child in Path(f"/proc/{worker.pid}/task/{worker.pid}/children").read_text().split():
        os.kill(int(child), signal.SIGKILL)
    next(moments)
    site.kill(worker)
    assert not site.is_idle()
    site.worker()
    next(moments)
    site.cut_connections()
    until(site.is_idle)
    site.assert_all_is_done(repeats=6)


def test_a_run_is_finished_though_the_broker_is_emptied_and_then_restarted(site, broker, smtp):
    site.finish(site.step("start_run()"))
    assert broker.client.llen("bulk") == 2
    broker.client.flushall()
    smtp.withholds = lambda mail: True
    site.beat()
    site.worker("--concurrency", "1")
    until(lambda: smtp.received)
    broker.kill()
    smtp.withholds = lambda mail: False
    until(lambda: site.bills() >= 2)
    broker.start()
    until(site.is_idle)
    site.assert_all_is_done()


def test_the_same_tasks_twice_at_once_give_one_bill_and_one_mail(site, broker):
    site.finish(site.step("start_run()"))
    tasks = broker.client.lrange("bulk", 0, -1)
    broker.client.delete("bulk")
    broker.client.rpush("bulk", *(task for task in tasks for _ in range(2)))
    worker = site.worker()
    until(lambda: worker.log.read_text().count("succeeded") == 4)
    site.assert_all_is_done()


def test_mails_wait_on_the_worklist_while_the_server_is_down_silent_or_refusing(site, smtp):
    smtp.stop()
    assert "Still to do: 0 PDFs, 12 mails" in site.portal("billing_run")
    assert ["ConnectionRefused" in cause for cause in site.worklist("mail")] == [True] * CONTRACTS

    site.env["EMAIL_TIMEOUT"] = "2"
    with silent_port(smtp.port):
        site.portal("billing_run")
    waited = ["timed out" in cause for cause in site.worklist("mail")]
    assert sorted(waited) == [False] * (CONTRACTS - 1) + [True]

    smtp.refused = {site.column('SELECT min("to") FROM documents_mail')[0]}
    smtp.confirms_after = 3  # later than EMAIL_TIMEOUT, and yet the mail must not go twice
    smtp.start()
    run = site.start("portal", "billing_run")
    until(lambda: smtp.received)
    smtp.confirms_after = 0
    site.finish(run)
    assert "no such user" in site.worklist("mail")[0]
    site.assert_all_is_done(unsent=1)


def test_a_full_store_loses_no_bill_and_keeps_no_half_of_a_pdf(site, smtp):
    site.files = site.folder / "store"
    site.env["STORAGE_BACKEND"] = "quota.Store"
    site.env["STORAGE_OPTIONS"] = f'{{"location": "{site.files}"}}'
    run = site.start("portal", "billing_run")
    until(lambda: len(smtp.received) >= CONTRACTS - 5)
    (site.folder / "full").touch()
    site.finish(run)
    unmade = site.count("documents_document WHERE path IS NULL")
    assert site.bills() == CONTRACTS
    assert sum("No space" in cause for cause in site.worklist("document")) == unmade > 0
    assert len(list(site.files.rglob("*.pdf"))) == site.count("documents_document") - unmade

    (site.folder / "full").unlink()
    site.portal("billing_run")
    site.assert_all_is_done()


def test_two_processes_with_100_bills_each_and_one_rolled_back_draw_199_numbers(site, broker):
    for adding in [site.step(f"add_contracts(range({CONTRACTS + n}, 200, 2))") for n in (0, 1)]:
        site.finish(adding)
    # It strikes at the commit, long after the number is drawn.
    site.database.execute(
        "CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''rotten''; END';"
        "CREATE CONSTRAINT TRIGGER fail AFTER INSERT ON billing_bill INITIALLY DEFERRED "
        "FOR EACH ROW WHEN (NEW.supply_id = 7) EXECUTE FUNCTION fail()"
    )
    site.finish(site.step("start_run()"))
    for billing in [site.step(f"bill_every_second({n})") for n in (0, 1)]:
        site.finish(billing)
    assert site.bills() == 199
    site.assert_numbers_run_to(199)
    assert ["rotten" in cause for cause in site.worklist("bill")] == [True]
