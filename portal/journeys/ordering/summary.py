"""What stands directly above the order button (§312j BGB)."""

import hashlib
from dataclasses import dataclass
from datetime import date

from django.utils import translation

from portal.base import snapshots
from portal.contracts import wording
from portal.journeys.ordering import placing
from portal.rules.messages import Message
from portal.supplier.models import LegalText
from portal.tariffs.offers import Offer


@dataclass(frozen=True, kw_only=True)
class Summary:
    offer: Offer
    key_terms: list[tuple[Message, Message]]
    withdrawal_notice: LegalText | None

    @classmethod
    def of(cls, application: placing.Application, *, today: date) -> "Summary":
        offer = placing.review(application, today=today)
        return cls.of_offer(offer, is_consumer=application.customer.is_consumer, today=today)

    @classmethod
    def of_offer(cls, offer: Offer, *, is_consumer: bool, today: date) -> "Summary":
        agreement = placing.expected_agreement(offer, is_consumer=is_consumer, today=today)
        return cls(
            offer=offer,
            key_terms=wording.key_terms(agreement, on=agreement.start_date),
            withdrawal_notice=LegalText.on(LegalText.Kind.WITHDRAWAL, today)
            if is_consumer
            else None,
        )

    @property
    def start_date(self) -> date:
        return self.offer.quote.bill.period.first

    def seal(self, answers: object) -> str:
        """Differs as soon as anything differs that the button would agree to."""
        offer, notice = self.offer, self.withdrawal_notice
        with translation.override("de"):
            shown = snapshots.take(
                [
                    answers,
                    [offer.sheet.pk, offer.terms.pk, self.start_date, self.key_terms],
                    [offer.quote.bill.gross, offer.quote.instalment],
                    [figure.gross for figure in offer.prices.totals],
                    [offer.terms.conditions.body, notice.body if notice else ""],
                ]
            )
        return hashlib.sha256(repr(shown).encode()).hexdigest()
