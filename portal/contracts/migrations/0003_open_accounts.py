from django.db import migrations
from django.db.models import OuterRef, Subquery


def open_accounts(apps, schema_editor):
    """Give each chain of contracts one account."""
    Contract = apps.get_model("contracts", "Contract")
    ContractAccount = apps.get_model("contracts", "ContractAccount")
    # A contract is younger than the one that it follows.
    contracts = list(Contract.objects.order_by("pk").only("follows"))
    opened = iter(
        ContractAccount.objects.bulk_create(
            (ContractAccount() for each in contracts if each.follows_id is None), batch_size=500
        )
    )
    account_of = {}
    for each in contracts:
        account_id = account_of[each.follows_id] if each.follows_id else next(opened).pk
        each.account_id = account_of[each.pk] = account_id
    Contract.objects.bulk_update(contracts, ["account"], batch_size=500)
    apps.get_model("contracts", "HistoricalContract").objects.update(
        account=Subquery(Contract.objects.filter(pk=OuterRef("id")).values("account"))
    )


class Migration(migrations.Migration):
    dependencies = [("contracts", "0002_contract_accounts")]

    operations = [migrations.RunPython(open_accounts, migrations.RunPython.noop)]
