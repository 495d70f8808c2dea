from math import ceil

from dateutil.relativedelta import relativedelta
from django.db import migrations
from django.db.models import Q, Sum


def describe_plans(apps, schema_editor):
    """Give the ledger the parts of each running plan."""
    Item, Repayment = apps.get_model("ledger", "Item"), apps.get_model("ledger", "Repayment")
    Exclusion = apps.get_model("arrears", "Exclusion")
    for plan in apps.get_model("arrears", "PaymentPlan").objects.filter(status="running"):
        contested = Exclusion.objects.filter(
            contract__account=plan.contract.account_id, lifted_date=None, first_date__lte=plan.date
        )
        beyond = _sum(plan.claims, "amount") - plan.amount
        plan.repayment = Repayment.objects.create(
            contract=plan.contract,
            amount=plan.amount,
            monthly=plan.monthly,
            first_date=plan.first_date,
            left_out=max(min(beyond, _sum(contested, "amount")), 0),
        )
        plan.save(update_fields=["repayment"])
        plan.claims.update(repayment=plan.repayment)
        if bills := _bills_in_place_of_claims(Item, plan):
            _take_in(plan.repayment, bills)


def _bills_in_place_of_claims(Item, plan):
    """Return the bills issued since the last daily run, which would have put them in the plan."""
    unpaid = plan.claims.filter(settlements__isnull=False, settlements__credit=None)
    replacing = Q(entry__invoice__instalments__in=unpaid) | Q(
        entry__invoice__bill__replaces__invoice__entry__item__in=plan.claims.all()
    )
    bills = Item.objects.filter(replacing, open_amount__gt=0, under_way=0, is_disputed=False)
    return list(bills.filter(repayment=None).distinct())


def _take_in(repayment, bills):
    for bill in bills:
        bill.repayment, bill.mandate_id, bill.debit_amount = repayment, bill.contract.mandate_id, 0
        bill.save(update_fields=["repayment", "mandate", "debit_amount"])
    while repayment.first_date < bills[-1].entry.date:
        repayment.first_date += relativedelta(months=1)
    repayment.amount, repayment.left_out = _sum(repayment.claims, "open_amount"), 0
    repayment.save()
    months = ceil(repayment.amount / repayment.monthly) - 1
    last_date = repayment.first_date + relativedelta(months=months)
    repayment.claims.filter(open_amount__gt=0).update(deferred_until_date=last_date)


def _sum(rows, field):
    return rows.aggregate(total=Sum(field))["total"] or 0


class Migration(migrations.Migration):
    dependencies = [
        ("arrears", "0005_repayments_and_thresholds"),
        ("billing", "0001_initial"),
    ]

    operations = [migrations.RunPython(describe_plans, migrations.RunPython.noop)]
