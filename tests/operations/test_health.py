from datetime import timedelta

from django.db import OperationalError, connection

from portal.documents import outbox
from portal.documents.models import Mail
from tests.documents.notes import NOTE, TO
from tests.operations.requests import as_a_request
from tests.world import NOW


def test_health_tells_the_age_of_the_oldest_job_and_fails_when_it_is_late(published, client, clock):
    assert client.get("/health/").json()["oldest_due_job_seconds"] == 0
    as_a_request(lambda: outbox.queue(NOTE, to=TO))
    for due_for, status, troubles in ((540, 200, []), (660, 503, ["urgent_mail_late"])):
        Mail.objects.update(due_at=NOW - timedelta(seconds=due_for))
        clock.move_to(NOW, tick=False)
        response = client.get("/health/")
        report = response.json()
        assert (response.status_code, report["troubles"]) == (status, troubles)
        assert report["oldest_due_job_seconds"] == due_for


def test_health_answers_while_the_database_is_away(db, client):
    def away(*query):
        raise OperationalError("connection refused")

    with connection.execute_wrapper(away):
        response = client.get("/health/")
    assert (response.status_code, response.json()["database"]) == (503, "down")
