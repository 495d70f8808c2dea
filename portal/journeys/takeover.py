"""Takes over a running contract from another billing system."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal

from django.db import transaction

from portal.contracts import signing
from portal.contracts.models import Contract, Supply
from portal.customers import mandates, registration
from portal.customers.models import Customer, Mandate
from portal.ledger import instalments, opening
from portal.metering import meters, readings
from portal.metering.models import Meter, Reading, SupplyPoint
from portal.rules.money import ZERO
from portal.rules.periods import BERLIN, DAY
from portal.tariffs.choices import Module
from portal.tariffs.models import PriceSheet, Terms


@dataclass(frozen=True, kw_only=True)
class OldMandate:
    iban: str
    reference: str
    signed_date: date
    holder: mandates.Holder | None = None


@dataclass(frozen=True, kw_only=True)
class OldContract:
    """Its model instances are unsaved, but for a customer who has another contract already."""

    customer: Customer
    contract: Contract  # with its dates, and its number if it keeps one
    sheet: PriceSheet
    terms: Terms
    point: SupplyPoint
    meter: Meter
    billed_through_date: date
    billed_values: Mapping[str, Decimal]  # the meter's state at the end of that day
    yearly_kwh: int
    yearly_kwh_nt: int = 0
    period_last_date: date | None = None  # where the old billing year is not the tariff's
    module: str = Module.NONE
    mandate: OldMandate | None = None
    instalment: Decimal = ZERO
    instalments_paid: Decimal = ZERO  # since the last bill
    balance: Decimal = ZERO  # left over from earlier bills; negative for a credit


@transaction.atomic
def take_over(old: OldContract, *, today: date) -> Supply:
    """Sends nothing: the customer already has their contract and their instalment plan."""
    customer = old.customer if old.customer.pk else registration.register(old.customer)
    contract, total_kwh = old.contract, old.yearly_kwh + old.yearly_kwh_nt
    contract.customer = customer
    contract.is_household = signing.is_household(customer, total_kwh)
    contract.mandate = _mandate(customer, old.mandate) if old.mandate else None
    unbilled_from = old.billed_through_date + DAY
    signing.sign(contract, sheet=old.sheet, terms=old.terms, rates_date=unbilled_from)

    old.point.save()
    old.meter.point = old.point
    meters.install(old.meter, roles=tuple(old.billed_values))
    closing = Reading(meter=old.meter, date=old.billed_through_date, source=Reading.Source.SUPPLIER)
    readings.store(closing, old.billed_values)

    supply = Supply(
        contract=contract,
        point=old.point,
        first_date=contract.start_date,
        expected_kwh=old.yearly_kwh,
        expected_kwh_nt=old.yearly_kwh_nt,
        earlier_kwh=total_kwh,
    )
    signing.begin(supply, module=old.module, unbilled_from=unbilled_from)
    if old.period_last_date:
        supply.period_last_date = old.period_last_date
        supply.save()
    opening.bring_in_instalments(supply, old.instalments_paid, today=today)
    opening.bring_in_balance(contract, old.balance, today=today)
    instalments.plan(supply, old.instalment, not_before=today + DAY, today=today)
    return supply


def _mandate(customer: Customer, old: OldMandate) -> Mandate:
    known = Mandate.objects.filter(reference=old.reference, account__customer=customer).first()
    if known:
        return known
    account = mandates.add_account(customer, iban=old.iban, holder=old.holder)
    return account.mandates.create(
        reference=old.reference,
        signed_at=datetime.combine(old.signed_date, time(12), BERLIN),
        signed_by=account.holder,
    )
