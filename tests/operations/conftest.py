import os
import shutil
import sys
import uuid
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit
from zipfile import ZipFile

import psycopg
import pytest
from hatchling.builders.wheel import WheelBuilder
from kombu import Connection

from portal.celery import app
from tests.operations.servers import MailServer, Redis
from tests.operations.site import CONTRACTS, Site

ROOT = Path(__file__).parents[2]


def service(name):
    return os.environ.get(name) or pytest.skip(f"needs {name}: see docs/operations.md")


@contextmanager
def scratch_database(template_url="/template0"):
    server, name = service("TEST_POSTGRESQL_URL"), f"portal_scratch_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as admin:
        template = urlsplit(template_url).path.lstrip("/")
        admin.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE {template}")
        try:
            yield urlsplit(server)._replace(path=f"/{name}").geturl()
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    """Unpacked, so that the processes run what an administrator would install."""
    folder = tmp_path_factory.mktemp("wheel")
    (built,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with ZipFile(built) as archive:
        archive.extractall(folder)
    command = folder / "bin" / "portal"
    command.parent.mkdir()
    command.write_text(f"#!{sys.executable}\nfrom portal.cli import main\nmain()\n")
    command.chmod(0o755)
    return folder


@pytest.fixture(scope="session")
def template(wheel, tmp_path_factory):
    """A database with contracts that are due, which each test gets a copy of."""
    folder = tmp_path_factory.mktemp("template")
    with scratch_database() as url:
        with closing(Site(folder=folder, wheel=wheel, database_url=url, smtp=MailServer())) as site:
            site.portal("migrate")
            site.finish(site.step(f"found({CONTRACTS})"))
        yield url


@pytest.fixture
def smtp():
    server = MailServer()
    server.start()
    yield server
    server.stop()


@pytest.fixture
def site(template, wheel, smtp, tmp_path):
    with (
        scratch_database(template) as url,
        closing(Site(folder=tmp_path, wheel=wheel, database_url=url, smtp=smtp)) as site,
    ):
        yield site


@pytest.fixture
def empty_site(wheel, smtp, tmp_path_factory):
    folder = tmp_path_factory.mktemp("empty")
    with (
        scratch_database() as url,
        closing(Site(folder=folder, wheel=wheel, database_url=url, smtp=smtp)) as site,
    ):
        yield site


@pytest.fixture
def broker(site, tmp_path):
    """A Redis of the test's own."""
    if not shutil.which("redis-server"):
        pytest.skip("needs redis-server")
    server = Redis(tmp_path)
    server.start()
    site.env["CELERY_BROKER_URL"] = server.url
    yield server
    server.kill()


@pytest.fixture(params=["TEST_REDIS_URL", "TEST_RABBITMQ_URL"])
def either_broker(request, site):
    url = site.env["CELERY_BROKER_URL"] = service(request.param)
    with Connection(url) as connection:
        for queue in app.conf.task_queues:  # of what an earlier test has left
            bound = queue.bind(connection.default_channel)
            bound.queue_declare()
            bound.purge()


@pytest.fixture
def published(settings, monkeypatch, supplier):
    """The calls that a broker would have been given."""
    calls = []
    settings.CELERY_BROKER_URL = "redis://"
    monkeypatch.setattr("portal.base.broker.publish", calls.extend)
    monkeypatch.setattr("portal.base.broker.is_reachable", lambda: True)
    monkeypatch.setattr("portal.base.jobs.transaction.on_commit", lambda work: work())
    return calls
