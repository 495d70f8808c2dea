"""Previews and imports that take too long for a page to wait for."""

import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models.functions import Length
from django.utils import timezone, translation

from portal.base.text import say
from portal.journeys.imports import uploads
from portal.journeys.imports.report import Progress, Report
from portal.journeys.models import Upload, UploadRun
from portal.supplier import chores

LONG_FROM_BYTES = 20_000
KEPT = 200  # of a report's problems, and of its warnings
STALLED_AFTER = timedelta(minutes=10)


@dataclass(frozen=True)
class Standing:
    done: int
    total: int
    is_stalled: bool


def is_long(upload: Upload) -> bool:
    sized = Upload.objects.annotate(size=Length("content"))
    return sized.filter(pk=upload.pk, size__gte=LONG_FROM_BYTES).exists()


def work_on(run_id: int) -> None:
    """A lost run is started again by hand. One that runs twice keeps its first outcome."""
    waiting = UploadRun.objects.filter(pk=run_id, outcome__isnull=True)
    run = waiting.select_related("upload", "by").first()
    if run is None:
        return
    now, progress = timezone.now(), _recorder(run)
    try:
        with transaction.atomic():
            if run.is_preview:
                today = timezone.localdate(now)
                report = uploads.preview(run.upload, today=today, by=run.by, progress=progress)
            else:
                report = uploads.confirm(run.upload, now=now, by=run.by, progress=progress)
            waiting.update(outcome=_in_words(report))
    except Exception as error:  # whoever watches the page must learn of it
        waiting.update(outcome=_in_words(Report(title=chores.cause_of(error)), is_refused=True))
    finally:
        _file_of(run).unlink(missing_ok=True)


def standing(run: UploadRun, *, now: datetime) -> Standing:
    done, total, seen_at = 0, 0, run.started_at
    with suppress(OSError, ValueError):
        figures = _file_of(run).read_text().split()
        done, total, seen_at = int(figures[0]), int(figures[1]), datetime.fromisoformat(figures[2])
    return Standing(done, total, is_stalled=now - seen_at > STALLED_AFTER)


def _file_of(run: UploadRun) -> Path:
    return Path(settings.MEDIA_ROOT) / "imports" / f"{run.pk}.progress"


def _recorder(run: UploadRun) -> Progress:
    """Into a file, since nobody sees what the import's one transaction writes until it ends."""
    file, due = _file_of(run), 0.0

    def record(done: int, total: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + 1
            file.parent.mkdir(parents=True, exist_ok=True)
            draft = file.with_suffix(".draft")
            draft.write_text(f"{done} {total} {timezone.now().isoformat()}")
            draft.replace(file)

    return record


def _in_words(report: Report, *, is_refused: bool = False) -> dict[str, Any]:
    outcome: dict[str, Any] = {"is_refused": is_refused, "problems": len(report.problems)}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            outcome[language] = {
                "title": say(report.title),
                "counts": [(say(label), say(Decimal(count))) for label, count in report.counts],
                "warnings": [say(warning) for warning in report.warnings[:KEPT]],
                "problems": [(p.row, p.column, say(p.cause)) for p in report.problems[:KEPT]],
            }
    return outcome
