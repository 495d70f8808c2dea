"""A token's life: issued, presented, revoked."""

import hashlib
import secrets
from dataclasses import replace
from datetime import datetime, timedelta

from django.db import transaction

from portal.api.models import HomeToken, Token
from portal.contracts import locking
from portal.documents import outbox
from portal.documents.notes import Note
from portal.rules.messages import Message, Refusal

MOST_A_SUPPLY = 10
HINT_LENGTH = 10
# Noting every use would turn each read into a write.
NOTED_EVERY = timedelta(minutes=1)


def issue(token: Token) -> str:
    """Save a new token. Its secret is returned, this once."""
    secret = token.PREFIX + secrets.token_hex(24)
    token.hint, token.digest = secret[:HINT_LENGTH], _digest(secret)
    token.save()
    return secret


@transaction.atomic
def issue_for_home(token: HomeToken) -> str:
    """The login's owner is told, since a key outlasts a change of password."""
    supply = token.supply
    locking.lock_contract(supply.contract_id)
    if HomeToken.usable().filter(supply=supply).count() >= MOST_A_SUPPLY:
        raise Refusal("You already have {count} keys. Please revoke one.", count=MOST_A_SUPPLY)
    note = Note(
        subject=Message("A new smart home key"),
        paragraphs=[
            Message("A key for {address} was made with your login.", address=supply.point.address),
            Message(
                "If that was not you, change your password, and revoke the key on your "
                "contract's page under “Smart home”."
            ),
        ],
    )
    to = replace(supply.contract.customer.addressee(), email=token.created_by.email)
    outbox.queue(note, to=to)
    return issue(token)


def present(kind: type[Token], secret: str, *, now: datetime) -> Token | None:
    """The token that this secret opens, if any."""
    token = kind.usable().filter(digest=_digest(secret)).first()
    if token and not (token.last_used_at and now - token.last_used_at < NOTED_EVERY):
        kind.usable().filter(pk=token.pk).update(last_used_at=now)
    return token


def revoke(token: Token, *, now: datetime) -> None:
    token.revoked_at = token.revoked_at or now
    token.save(update_fields=["revoked_at"])


def _digest(secret: str) -> str:
    """192 random bits cannot be guessed, so neither salt nor a slow hash would add anything."""
    return hashlib.sha256(secret.encode()).hexdigest()
