from django.db import models


class DailyRun(models.Model):
    """A day on which the daily job came to its end."""

    date = models.DateField(unique=True)
    finished_at = models.DateTimeField()
    failed_steps = models.JSONField(default=list)

    def __str__(self) -> str:
        return self.date.isoformat()
