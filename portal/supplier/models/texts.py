from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from portal.base import text
from portal.base.models import Named, Version
from portal.rules.messages import Refusal


class LegalText(Version, Named):
    class Kind(models.TextChoices):
        TERMS = "terms", _("Terms and conditions")
        WITHDRAWAL = "withdrawal", _("Withdrawal notice")
        MANDATE = "mandate", _("Direct debit mandate")
        CONTRACT_INFORMATION = "contract_information", _("Statutory contract information")
        BILL_INFORMATION = "bill_information", _("Statutory information on bills")
        PRIVACY = "privacy", _("Privacy notice")
        IMPRINT = "imprint", _("Imprint")
        ACCESSIBILITY = "accessibility", _("Accessibility statement")

    kind = models.CharField(_("kind"), max_length=30, choices=Kind)
    body = models.TextField(
        _("text"),
        help_text=_("An empty line starts a paragraph, “# ” a heading and “- ” a list item."),
    )
    body_en = models.TextField(_("text in English"), blank=True)

    class Meta:
        verbose_name = _("legal text")
        verbose_name_plural = _("legal texts")
        ordering = ["kind", "-valid_from"]
        constraints = [
            # Tariffs choose their terms, so several of those hold side by side.
            models.UniqueConstraint(
                name="one_text_of_a_kind_a_day",
                fields=["kind", "valid_from"],
                condition=~models.Q(kind="terms"),
                violation_error_message=_("A text of this kind already begins on this day."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.title} ({text.day(self.valid_from)})"

    @property
    def title(self) -> str:
        return Named.__str__(self)

    @property
    def wording(self) -> str:
        return text.pick(self.body, self.body_en)

    @classmethod
    def on(cls, kind: "LegalText.Kind", day: date) -> "LegalText":
        version = cls.objects.filter(kind=kind, valid_from__lte=day).first()
        if version is None:
            raise Refusal("No legal text “{kind}” is valid on {day}.", kind=kind.label, day=day)
        return version
