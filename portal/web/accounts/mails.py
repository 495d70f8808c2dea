"""allauth's mails in the portal's own words."""

from typing import Any

from portal.customers import inbox
from portal.documents.notes import Link, Note
from portal.rules.messages import Message

_CONFIRM = (
    Message("Please confirm your email address"),
    Message("Please confirm that this is your address for our customer portal."),
    Message("Confirm email address"),
    "activate_url",
)
# By allauth's name: subject, text, the link's label, and where allauth keeps its address.
INVITATIONS = {
    "email_confirmation": _CONFIRM,
    "email_confirmation_signup": _CONFIRM,
    "password_reset_key": (
        Message("Choose a new password"),
        Message("You asked for a new password for our customer portal."),
        Message("Choose a new password"),
        "password_reset_url",
    ),
    "account_already_exists": (
        Message("You already have a login"),
        Message("This address already has a login. If you forgot its password, choose a new one."),
        Message("Choose a new password"),
        "password_reset_url",
    ),
    "unknown_account": (
        Message("There is no login for this address"),
        Message("You asked for a new password, but this address has no login with us."),
        Message("Create a login"),
        "signup_url",
    ),
}
_NEW_PASSWORD = Message("Your password has been changed")
CHANGES = {
    "password_changed": _NEW_PASSWORD,
    "password_reset": _NEW_PASSWORD,
    "password_set": _NEW_PASSWORD,
    "email_changed": Message("Your email address has been changed"),
    "email_deleted": Message("An email address has been removed from your login"),
    "totp_activated": Message("Two-factor login has been turned on"),
    "totp_deactivated": Message("Two-factor login has been turned off"),
    "recovery_codes_generated": Message("You have new recovery codes"),
}


def note_for(name: str, context: dict[str, Any]) -> Note:
    if name in INVITATIONS:
        subject, paragraph, label, url_key = INVITATIONS[name]
        return Note(
            subject=subject,
            paragraphs=[paragraph],
            link=Link(label, context[url_key]),
            closing=[Message("If this was not you, just ignore this email.")],
            is_secret=True,
        )
    address = context.get("to_email") or context.get("deleted_email")
    return Note(
        subject=CHANGES[name],
        paragraphs=[
            Message(
                "This change was made in our customer portal on {now}.", now=context["timestamp"]
            )
        ],
        facts=[(Message("Email address"), address)] if address else [],
        closing=[inbox.NOT_YOU],
        is_secret=True,
    )
