"""Django's three checks of a new password, explained in one plain sentence."""

from typing import Any

from django.contrib.auth import password_validation as checks
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

SHORTEST = 12


class HardToGuess:
    def __init__(self) -> None:
        self.guesses: list[Any] = [
            checks.CommonPasswordValidator(),
            checks.NumericPasswordValidator(),
        ]

    def validate(self, password: str, user: Any = None) -> None:
        checks.MinimumLengthValidator(SHORTEST).validate(password)
        try:
            checks.validate_password(password, user, self.guesses)
        except ValidationError:
            words = _("This password is too easy to guess. Try three words that you like.")
            raise ValidationError(words) from None

    def get_help_text(self) -> str:
        return _("At least %(count)s characters, such as three words.") % {"count": SHORTEST}
