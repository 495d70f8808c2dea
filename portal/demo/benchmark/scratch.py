"""An installation that exists for one benchmark, and shares no data with the configured one."""

import json
import os
import secrets
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psycopg
from kombu import Connection

from portal.base.broker import IMPATIENT, TIMEOUT_SECONDS
from portal.environment import PACKAGE
from portal.rules.messages import Refusal

LOCAL_POSTGRESQL = "postgres://postgres@127.0.0.1:5432/postgres"
LOCAL_REDIS = "redis://127.0.0.1:6379/14"
# All else stays outside, so that no setting can lead to real customers, files or mail servers.
INHERITED = ("PATH", "HOME", "LANG", "LC_", "TMPDIR", "LD_", "DYLD_", "PG", "FONTCONFIG_", "XDG_")
PLAN, FIGURES = "benchmark-plan.json", "benchmark-figures.json"
MEASURE = "from portal.demo.benchmark import measures; measures.take()"


@dataclass(frozen=True, kw_only=True)
class Plan:
    keys: Sequence[str]
    name: str  # begins the name of each database and queue
    server_url: str  # PostgreSQL, or empty for SQLite
    broker_url: str
    why_no_workers: str

    def database_url(self, folder: Path, part: object) -> str:
        name = f"{self.name}_{part}"
        if not self.server_url:
            return f"sqlite:///{folder / name}"
        parts = urlsplit(self.server_url)
        return f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}"


def plan(keys: Sequence[str], environ: Mapping[str, str]) -> Plan:
    """Servers that are named must answer. The local defaults need not."""
    server_url, broker_url = environ.get("DATABASE_URL"), environ.get("CELERY_BROKER_URL")
    why = ""
    if server_url and server_url.startswith("sqlite"):
        server_url, why = "", "Workers are measured on PostgreSQL, and DATABASE_URL names SQLite."
    elif fault := _fault_of_database(server_url or LOCAL_POSTGRESQL):
        if server_url:
            raise Refusal("The benchmark cannot make its databases: {fault}", fault=fault)
        server_url, why = "", "DATABASE_URL is not set, and no local PostgreSQL lets us in."
    else:
        server_url = server_url or LOCAL_POSTGRESQL
    if not why and not _answers(broker_url or LOCAL_REDIS):
        if broker_url:
            raise Refusal("The broker in CELERY_BROKER_URL does not answer.")
        why = "CELERY_BROKER_URL is not set, and no local Redis answers."
    return Plan(
        keys=keys,
        name=f"portal_benchmark_{secrets.token_hex(4)}",
        server_url=server_url,
        broker_url="" if why else broker_url or LOCAL_REDIS,
        why_no_workers=why,
    )


def measure(plan: Plan) -> dict[str, Any]:
    """In a process of its own, whose settings know nothing but the scratch installation."""
    with installation(plan) as folder:
        command = [sys.executable, "-m", "django", "shell", "--no-imports", "-c", MEASURE]
        process = subprocess.Popen(
            command,
            env=environment(plan, folder, os.environ),
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=sys.__stderr__,
            start_new_session=True,
        )
        try:
            if process.wait():
                raise Refusal("The benchmark broke off. The cause is printed above.")
        finally:
            _stop(process)
        return dict(json.loads((folder / FIGURES).read_text()))


@contextmanager
def installation(plan: Plan) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="portal-benchmark-") as name:
        folder = Path(name)
        (folder / PLAN).write_text(json.dumps(asdict(plan)))
        try:
            if plan.server_url:
                on_server(plan, f"CREATE DATABASE {plan.name}_seed")
            yield folder
        finally:
            if plan.server_url:
                own = f"SELECT datname FROM pg_database WHERE starts_with(datname, '{plan.name}_')"
                for (database,) in on_server(plan, own):
                    on_server(plan, f"DROP DATABASE {database} WITH (FORCE)")


def environment(plan: Plan, folder: Path, environ: Mapping[str, str]) -> dict[str, str]:
    return {name: value for name, value in environ.items() if name.startswith(INHERITED)} | {
        "DJANGO_SETTINGS_MODULE": "portal.settings",
        "PYTHONPATH": str(PACKAGE.parent),
        "PORTAL_DATA_DIR": str(folder),
        "DATABASE_URL": plan.database_url(folder, "seed"),
    }


def on_server(plan: Plan, statement: str) -> list[tuple[Any, ...]]:
    with psycopg.connect(plan.server_url, autocommit=True) as server:
        cursor = server.execute(statement)
        return cursor.fetchall() if cursor.description else []


def broker(url: str) -> Connection:
    return Connection(url, connect_timeout=TIMEOUT_SECONDS, transport_options=IMPATIENT)


def _fault_of_database(url: str) -> str:
    may_create = "SELECT rolcreatedb OR rolsuper FROM pg_roles WHERE rolname = current_user"
    try:
        with psycopg.connect(url, connect_timeout=TIMEOUT_SECONDS) as server:
            is_allowed = server.execute(may_create).fetchone() == (True,)
    except psycopg.Error as error:
        return str(error).partition("\n")[0]
    return "" if is_allowed else "the user in DATABASE_URL lacks the right CREATEDB."


def _answers(url: str) -> bool:
    try:
        with broker(url) as connection:
            connection.ensure_connection(max_retries=0)
    except Exception:  # each transport has errors of its own
        return False
    return True


def _stop(process: "subprocess.Popen[bytes]") -> None:
    """It gets a moment to remove its queues. Then its workers and web server go with it."""
    process.send_signal(signal.SIGINT)
    with suppress(subprocess.TimeoutExpired):
        process.wait(10)
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
    process.wait()
