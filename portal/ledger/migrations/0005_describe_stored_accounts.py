"""Fills the ledger's new fields from what release 0.1.0 stored."""

from decimal import ROUND_HALF_UP, Decimal
from itertools import groupby
from operator import attrgetter

from django.db import migrations

CENT = Decimal("0.01")
LUMP_SUM = Decimal(40)
CHARGES = ("fee", "interest", "costs")


def keep_promised_credits(apps, schema_editor):
    promised = apps.get_model("ledger", "RefundPromise").objects.values("contract")
    credits = apps.get_model("ledger", "Item").objects.filter(open_amount__lt=0)
    credits.filter(contract__in=promised).update(earmark="refund")


def propose_datev_account(apps, schema_editor):
    """An empty chart gets the whole proposal later."""
    chart = apps.get_model("ledger", "DatevAccount").objects
    if chart.exists():
        chart.get_or_create(account="paid_ahead", vat_percent=None, defaults={"number": 1593})


def mark_agreed_instalments(apps, schema_editor):
    """An amount that changed on a day without a bill was chosen, or announced by letter."""
    Plan = apps.get_model("ledger", "InstalmentPlan")
    bills = apps.get_model("billing", "Bill").objects
    billed = set(bills.values_list("supply", "invoice__issue_date"))
    plans = Plan.objects.filter(amount__gt=0).order_by("supply", "period_first_date", "pk")
    agreed = []
    for _, period in groupby(plans.iterator(), attrgetter("supply_id", "period_first_date")):
        amount, is_agreed = None, False
        for plan in period:
            if amount not in (None, plan.amount):
                is_agreed = (plan.supply_id, plan.issue_date) not in billed
            amount = plan.amount
            if is_agreed:
                plan.is_agreed = True
                agreed.append(plan)
    Plan.objects.bulk_update(agreed, ["is_agreed"], batch_size=500)


def count_waived_instalments(apps, schema_editor):
    """They are the later ones of the same plan, whose month has had no instalment since."""
    Item = apps.get_model("ledger", "Item")
    for prepayment in apps.get_model("arrears", "Prepayment").objects.all():
        for claim in prepayment.claims.select_related("plan"):
            period = Item.objects.filter(
                plan__supply=claim.plan.supply_id,
                plan__period_first_date=claim.plan.period_first_date,
                due_date__gt=claim.due_date,
            )
            cancelled = period.filter(settlements__isnull=False, settlements__credit=None)
            live = period.exclude(pk__in=cancelled).dates("due_date", "month")
            months = cancelled.filter(plan=claim.plan).dates("due_date", "month")
            claim.waives = len(set(months) - set(live))
            claim.save(update_fields=["waives"])


def record_charge_bases(apps, schema_editor):
    """A step names its debts and its charges. Interest is spread over the debts by their size."""
    Basis = apps.get_model("ledger", "ChargeBasis")
    seen = set()
    for step in apps.get_model("arrears", "Step").objects.order_by("pk").iterator():
        named = list(step.claims.select_related("entry"))
        debts = [item for item in named if item.kind not in CHARGES]
        total = sum(debt.amount for debt in debts)
        for charge in named:
            if charge.kind not in CHARGES or charge.entry.date != step.date or charge.pk in seen:
                continue
            seen.add(charge.pk)
            for debt in debts:
                share = (charge.amount * debt.amount / total).quantize(CENT, ROUND_HALF_UP)
                amount = {"fee": 0, "interest": share, "costs": LUMP_SUM}[charge.kind]
                Basis.objects.create(charge=charge, claim=debt, owed=debt.amount, amount=amount)


class Migration(migrations.Migration):
    dependencies = [
        ("ledger", "0004_one_account"),
        ("arrears", "0002_base_rates_and_reminder_levels"),
        ("billing", "0001_initial"),
    ]

    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (
            keep_promised_credits,
            propose_datev_account,
            mark_agreed_instalments,
            count_waived_instalments,
            record_charge_bases,
        )
    ]
