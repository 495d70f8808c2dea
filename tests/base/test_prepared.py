"""A prepared query answers as the ORM does, whatever it was asked before."""

from datetime import date
from decimal import Decimal

from django.db import connection, transaction
from django.db.models import F

from portal.base.prepared import prepared
from portal.contracts.models import Supply
from portal.ledger.models import Item
from portal.supplier.models import Supplier
from portal.tariffs.models import VatRate
from tests import world


def due(contract_ids, by):
    rows = Item.objects.filter(contract__in=contract_ids, due_date__lte=by)
    return rows.annotate(asked=F("plan__amount"))


def in_full(supply_ids):
    return Supply.objects.in_full().filter(pk__in=supply_ids)


def fields(row):
    return {name: value for name, value in vars(row).items() if not name.startswith("_")}


def two_supplies():
    return world.supply_since(date(2025, 12, 1)), world.supply_since(
        date(2026, 3, 1), world.FIVE["heating"]
    )


def test_each_call_is_answered_for_its_own_arguments(supplier):
    one, other = (supply.contract_id for supply in two_supplies())
    ready, answers = prepared(due), set()

    for month in range(4, 12):
        for ids in ([one], [other], [other, one]):
            rows = ready(ids, date(2026, month, 28))
            assert [*map(fields, rows)] == [*map(fields, due(ids, date(2026, month, 28)))]
            answers.add(tuple(row.pk for row in rows))

    assert len(answers) > 8  # at least one for each month
    assert isinstance(rows[0].asked, Decimal)


def test_no_ids_find_nothing_without_asking(db, django_assert_num_queries):
    with django_assert_num_queries(0):
        assert prepared(due)([], date(2026, 1, 1)) == []


def test_no_rows_are_kept(supplier):
    Supplier.get()
    Supplier.objects.update(name="Umbenannt GmbH")

    assert Supplier.get().name == "Umbenannt GmbH"


def test_each_parent_gets_its_own_children(supplier, django_assert_num_queries):
    def described(supply):
        registers = [list(meter.registers.all()) for meter in supply.point.meters.all()]
        prices = [(row.pk, row.sheet.tariff) for row in supply.contract.price_bindings.all()]
        return supply.contract.customer, registers, prices, list(supply.cuts.all())

    ids = [supply.pk for supply in two_supplies()]
    expected = [described(Supply.objects.get(pk=pk)) for pk in ids]
    supplies = prepared(in_full)(ids)

    with django_assert_num_queries(0):
        assert [described(supply) for supply in supplies] == expected
    assert supplies[0].point.meters.filter(pk__gt=0).get().point_id == supplies[0].point_id


def test_a_plan_is_kept_only_outside_transactions(committed_db):
    def plans_after_asking_often():
        assert [len(ready(date(2021, 1, 1))) for _ in range(8)] == [on_file] * 8
        if connection.vendor != "postgresql":
            return 0
        with connection.cursor() as cursor:
            cursor.execute("SELECT statement FROM pg_prepared_statements")
            return sum('"valid_from" = ($1)' in statement for (statement,) in cursor.fetchall())

    ready, on_file = prepared(lambda day: VatRate.objects.filter(valid_from=day)), 1

    with transaction.atomic():
        assert plans_after_asking_often() == 0
    assert plans_after_asking_often() == (connection.vendor == "postgresql")
