"""The processes of docs/operations.md, started from the wheel."""

import json
import re
import shutil
import signal
from pathlib import Path

import psycopg
import pytest

from tests.operations.servers import silent_port, until
from tests.operations.site import CONTRACTS

pytestmark = pytest.mark.processes

MANUAL = Path(__file__).parents[2] / "docs" / "operations.md"
LENA = "lena@example.org"


def health(customer):
    response = customer.open("/health/").response
    return response.status_code, json.loads(response.content)


def script(heading):
    section = MANUAL.read_text().partition(f" {heading}\n")[2]
    return re.search(r"```sh\n(.*?)```", section, re.DOTALL)[1]


def test_the_missed_daily_job_bills_through_workers_and_holds_up_no_password_reset(
    site, smtp, either_broker
):
    site.database.execute("UPDATE operations_dailyrun SET date = date - 3")
    smtp.withholds = lambda mail: mail["To"] != LENA  # the run gets stuck, with more to do
    site.gunicorn()
    site.worker("--queues", "urgent", "--concurrency", "1")
    site.worker("--queues", "bulk", "--concurrency", "1")
    site.beat()
    until(lambda: smtp.received)

    lena = site.customer().open("/konto/passwort/vergessen/").press("senden", email=LENA)
    (reset,) = until(lambda: smtp.to(LENA))
    assert "https://portal.example.org/konto/passwort/neu/" in reset.get_body("plain").get_content()
    assert site.bills() < CONTRACTS

    smtp.withholds = lambda mail: False
    until(site.is_idle)
    status, report = health(lena)
    assert (status, report["database"], report["broker"]) == (200, "ok", "ok")
    site.assert_all_is_done()


def order_report_and_cancel(site):
    customer = site.customer()
    assert customer.order().path == "/bestellung/danke/"
    last = site.database.execute(
        "SELECT role, max(value)::int FROM metering_readingvalue JOIN metering_reading reading "
        "ON reading.id = reading_id WHERE meter_id = 1 GROUP BY role"
    )
    today = site.column("SELECT to_char(now() AT TIME ZONE 'Europe/Berlin', 'YYYY-MM-DD')")[0]
    values = {role: value + 9 for role, value in last}
    customer.open("/z/k7m2p9x4w8r3tq/").press("senden", day=today, **values)
    assert customer.path == "/z/danke/"
    number = site.column("SELECT max(number) FROM contracts_contract")[0]
    sent = {"name": "Anna Probe", "reference": number, "email": "anna@example.org"}
    assert customer.open("/kuendigen/").press("kündigen", **sent).path.startswith("/eingang/")
    return customer


def test_orders_readings_and_cancellations_are_taken_while_broker_and_smtp_are_down(
    site, broker, smtp
):
    broker.kill()
    smtp.stop()
    web = site.gunicorn()
    site.finish(site.step("ask_for_a_reading()"))
    customer = order_report_and_cancel(site)
    status, report = health(customer)
    assert (status, report["database"], report["broker"]) == (503, "ok", "down")
    assert "urgent_mail" in report["due_seconds"]

    broker.start()
    smtp.start()
    site.worker()
    site.beat()
    until(lambda: smtp.to(LENA) and smtp.to("anna@example.org"))

    link = re.search(
        r"/bestellung/bestaetigen/(\S+)/", smtp.to(LENA)[0].get_body("plain").get_content()
    )
    assert customer.open(link[0]).response.status_code == 200
    until(lambda: "GET /bestellung/bestaetigen/[hidden]/" in web.log.read_text())
    assert not re.search(f"{link[1][-20:]}|k7m2p9x4w8r3tq", web.log.read_text())


def test_without_a_broker_a_silent_mail_server_hangs_no_page(site, smtp):
    smtp.stop()
    site.env["EMAIL_TIMEOUT"] = "3600"
    site.gunicorn()
    site.finish(site.step("ask_for_a_reading()"))
    with silent_port(smtp.port):
        order_report_and_cancel(site)
        until(lambda: site.count("documents_mail WHERE attempts = 1 AND error = ''") >= 2)
    until(lambda: not site.count("documents_mail WHERE error = ''"))
    site.database.execute("UPDATE documents_mail SET due_at = now()")  # a minute later
    smtp.start()
    site.portal("sweep")
    assert (len(smtp.to(LENA)), len(smtp.to("anna@example.org"))) == (1, 1)


def test_gunicorn_serves_static_files_and_recovers_from_a_cut_connection(site):
    site.gunicorn()
    customer = site.customer()
    for page in ("/", "/konto/anmelden/"):
        for path in customer.open(page).page.xpath("//link/@href | //script/@src"):
            assert customer.client.get(path).status_code == 200
    for path in ("/static/admin/css/base.css", "/static/fonts/SourceSansPro-Regular.ttf"):
        assert customer.client.get(path).status_code == 200
    assert site.cut_connections()
    assert health(customer)[0] == 200
    assert "no issues" in site.portal("check", "--deploy", "--database=default")


def test_web_worker_and_beat_all_refuse_to_start_and_name_each_cause(site, broker):
    site.database.execute("UPDATE supplier_supplier SET is_demo = true")
    site.env |= {"DEBUG": "1", "SECRET_KEY": "short", "PORTAL_URL": "http://portal.example.org"}
    del site.env["EMAIL_URL"]
    for process in (site.gunicorn(), site.worker(), site.beat()):
        said = site.finish(process, status=3)
        for cause in ("DEBUG is on", "SECRET_KEY", "PORTAL_URL", "EMAIL_URL", "holds the demo"):
            assert cause in said


def test_a_backup_from_the_middle_of_a_run_is_restored_and_passes_verify(site, empty_site, smtp):
    if not shutil.which("pg_dump"):
        pytest.skip("needs pg_dump")
    site.env["BACKUP"] = empty_site.env["BACKUP"] = str(site.folder / "backup")
    run = site.start("portal", "billing_run")
    until(lambda: site.bills() >= 5)
    run.send_signal(signal.SIGSTOP)  # most likely between a bill and its PDF
    site.finish(site.start("sh", "-ec", script("Backup")))
    site.kill(run)

    said = empty_site.finish(empty_site.start("sh", "-ec", script("Restore")))
    assert f"All is in order: {site.bills()} bills" in said
    with pytest.raises(psycopg.IntegrityError, match="write-once"):
        empty_site.database.execute("UPDATE billing_bill SET kwh = 0")
    empty_site.portal("billing_run")
    empty_site.assert_all_is_done(repeats=1)
