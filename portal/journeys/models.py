from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from portal.customers.models import User


class Upload(models.Model):
    """Holds a file between its preview and its import. Afterwards only the record is left."""

    name = models.CharField(_("file name"), max_length=255)
    content = models.BinaryField(null=True)
    created_at = models.DateTimeField(_("uploaded"), default=timezone.now)
    created_by = models.ForeignKey(User, models.PROTECT, related_name="+", verbose_name=_("by"))
    imported_at = models.DateTimeField(_("imported"), null=True)

    class Meta:
        verbose_name = _("file import")
        verbose_name_plural = _("file imports")

    def __str__(self) -> str:
        return self.name
