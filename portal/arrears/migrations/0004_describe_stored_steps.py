from django.db import migrations
from django.db.models import Count
from django.utils import timezone

AT_AN_ADDRESS = ["threat", "announcement", "order", "theft", "disconnection"]
CHARGES = ["fee", "interest", "costs"]


def describe_steps(apps, schema_editor):
    """Record what each step concerned: all that its contract supplied that day, and all charges."""
    Item, Step = apps.get_model("ledger", "Item"), apps.get_model("arrears", "Step")
    Supply = apps.get_model("contracts", "Supply")
    for step in Step.objects.select_related("case"):
        earlier = Step.objects.filter(case=step.case, pk__lt=step.pk)
        charged = Item.objects.filter(arrears_steps__in=earlier, kind__in=CHARGES)
        step.claims.add(*charged.filter(due_date__gte=step.date))
        if step.kind in AT_AN_ADDRESS:
            order = earlier.filter(kind__in=["order", "theft"]).last()
            day = order.date if order and step.kind == "disconnection" else step.date
            supplies = Supply.objects.filter(contract=step.case.contract_id, first_date__lte=day)
            step.points.set(supplies.exclude(last_date__lt=day).values_list("point", flat=True))


def join_cases(apps, schema_editor):
    """Leave one open case for each chain of contracts: the oldest, with the steps of all."""
    Case, WorkItem = apps.get_model("arrears", "Case"), apps.get_model("supplier", "WorkItem")
    still_open = Case.objects.filter(closed_date=None)
    accounts = still_open.values("contract__account").annotate(cases=Count("pk"))
    waiting = WorkItem.objects.filter(
        subject_type__app_label="arrears", subject_type__model="case", done_at=None
    )
    # A change of tariff made these ask to lift a block. The daily job asks again where it is right.
    asked = still_open.filter(advice="release", contract__successors__isnull=False)
    mistaken = list(waiting.filter(subject_id__in=asked.values("pk"), kind="arrears"))
    Case.objects.filter(pk__in=[item.subject_id for item in mistaken]).update(advice="")
    WorkItem.objects.filter(pk__in=[item.pk for item in mistaken]).update(done_at=timezone.now())
    for row in list(accounts.filter(cases__gt=1)):
        first, *others = still_open.filter(contract__account=row["contract__account"]).order_by(
            "pk"
        )
        for case in others:
            case.steps.update(case=first)
            waiting.filter(subject_id=case.pk).update(done_at=timezone.now())
            case.closed_date, case.advice = case.opened_date, ""
            case.save()


class Migration(migrations.Migration):
    dependencies = [
        ("arrears", "0003_addresses_and_pauses"),
        ("contracts", "0004_require_account"),
        ("supplier", "0001_initial"),
    ]

    operations = [
        migrations.RunPython(describe_steps, migrations.RunPython.noop),
        migrations.RunPython(join_cases, migrations.RunPython.noop),
    ]
