"""One installation in production mode, run from the wheel, on a database of its own."""

import os
import signal
import subprocess
import sys
from collections import Counter
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

import psycopg

from tests.operations.browser import HOST_NAME, Customer
from tests.operations.servers import DEADLINE_SECONDS, HOST, free_port, is_listening, until

CONTRACTS = 12
BIN = Path(sys.executable).parent
INSIDE = Path(__file__).with_name("inside")


class Site:
    def __init__(self, *, folder, wheel, database_url, smtp):
        self.folder, self.smtp, self.processes = folder, smtp, []
        self.files = folder / "data" / "files"
        self.database = psycopg.connect(database_url, autocommit=True)
        self.env = {
            "PATH": f"{wheel / 'bin'}:{BIN}:{os.environ['PATH']}",
            "HOME": str(folder),
            "PYTHONPATH": f"{wheel}:{INSIDE}",
            "PORTAL_URL": f"https://{HOST_NAME}",
            "PORTAL_DATA_DIR": str(folder / "data"),
            "PORTAL_SWEEP_SECONDS": "2",
            "SECRET_KEY": sha256(b"for tests alone").hexdigest(),
            "DATABASE_URL": database_url,
            "EMAIL_URL": f"smtp://{HOST}:{smtp.port}",
        }

    # Processes

    def start(self, *command):
        log = self.folder / f"{len(self.processes)}.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                command,
                env=self.env,
                cwd=self.folder,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        process.log = log
        self.processes.append(process)
        return process

    def finish(self, process, status=0):
        assert process.wait(DEADLINE_SECONDS) == status, process.log.read_text()
        return process.log.read_text()

    def portal(self, *arguments):
        return self.finish(self.start("portal", *arguments))

    def step(self, call):
        return self.start("portal", "shell", "-v0", "-c", f"import steps; steps.{call}")

    def worker(self, *options):
        name = f"worker{len(self.processes)}@test"
        command = "celery -A portal worker --concurrency 2 --without-mingle --loglevel INFO"
        return self.start(*command.split(), "--hostname", name, *options)

    def beat(self):
        return self.start("celery", "-A", "portal", "beat")

    def gunicorn(self):
        self.port = free_port()
        options = f"--bind {HOST}:{self.port} --timeout {DEADLINE_SECONDS} --access-logfile -"
        return self.start("gunicorn", "portal.wsgi", *options.split())

    def customer(self):
        until(lambda: is_listening(self.port))
        return Customer(self.port)

    def kill(self, process):
        """`kill -9`, of its children too."""
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()

    def close(self):
        for process in self.processes:
            if process.returncode is None:
                self.kill(process)
            print(process.args, process.log.read_text(), sep="\n")  # noqa: T201 (if a test fails)
        self.database.close()

    # What is in the database

    def column(self, query, *values):
        return [row[0] for row in self.database.execute(query, values or None)]

    def count(self, rows):
        return self.column(f"SELECT count(*) FROM {rows}")[0]

    def bills(self):
        return self.count("billing_bill")

    def worklist(self, kind):
        query = "SELECT cause_en FROM supplier_workitem WHERE kind = %s AND done_at IS NULL"
        return self.column(query, kind)

    def waiting_for(self, lock_type):
        return self.count(
            "pg_locks JOIN pg_database d ON d.oid = database "
            f"WHERE datname = current_database() AND locktype = '{lock_type}' AND NOT granted"
        )

    def cut_connections(self):
        return self.column(
            "SELECT pg_terminate_backend(pid) FROM pg_stat_activity "
            "WHERE datname = current_database() AND pid <> pg_backend_pid()"
        )

    def is_idle(self):
        return self.bills() >= CONTRACTS and not (
            self.count("billing_runentry WHERE outcome = 'pending'")
            or self.count("documents_document WHERE path IS NULL")
            or self.count("documents_mail WHERE due_at IS NOT NULL")
        )

    # What must hold after any fault

    def assert_all_is_done(self, *, repeats=0, unsent=0):
        """`repeats` is how many senders have crashed. Each may have had one mail in hand."""
        supplies = self.column("SELECT supply_id FROM billing_bill")
        assert len(supplies) == len(set(supplies)) == CONTRACTS
        assert not self.count("billing_runentry WHERE outcome IN ('pending', 'held')")
        assert self.worklist("bill") == self.worklist("document") == []
        self.assert_numbers_run_to(CONTRACTS)
        self._assert_one_pdf_each()
        self._assert_mails(repeats=repeats, unsent=unsent)
        assert "All is in order" in self.portal("verify")

    def assert_numbers_run_to(self, last):
        numbers = self.column("SELECT number FROM ledger_invoice")
        assert sorted(int(each.rpartition("-")[2]) for each in numbers) == [*range(1, last + 1)]

    def _assert_one_pdf_each(self):
        stored = [str(each.relative_to(self.files)) for each in self.files.rglob("*.pdf")]
        assert sorted(stored) == sorted(self.column("SELECT path FROM documents_document"))
        assert self.count("documents_document WHERE kind = 'bill'") == CONTRACTS

    def _assert_mails(self, *, repeats, unsent):
        received = Counter(mail["Message-ID"].strip() for mail in self.smtp.received)
        sent = self.column("SELECT message_id FROM documents_mail WHERE sent_at IS NOT NULL")
        assert set(received) == set(sent)
        assert received.total() - len(received) <= repeats
        assert self.count("documents_mail WHERE sent_at IS NULL") == unsent
        assert len(self.worklist("mail")) == unsent

        enclosed = {
            sha256(part.get_content()).hexdigest()
            for mail in self.smtp.received
            for part in mail.iter_attachments()
        }
        bills = self.column("SELECT sha256 FROM documents_document WHERE kind = 'bill'")
        assert len(set(bills) - enclosed) == unsent
