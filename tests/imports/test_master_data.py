import json
from datetime import date
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from portal.contracts.models import Supply
from portal.imports.examples import TEMPLATES
from portal.rules.messages import Refusal
from portal.supplier.models import Postcode
from portal.tariffs.exchange import document
from portal.tariffs.models import ChargeRate, Tariff
from tests import world
from tests.imports.files import ERIKA, EXAMPLE_TARIFF, problems, run, table, take, warnings
from tests.world import TODAY

pytestmark = pytest.mark.usefixtures("tariff")

RATE = {"Preisbestandteil": "Arbeitspreis Netz", "Gültig ab": "01.01.2031", "Netto": "8,125"}


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.long
def test_every_template_imports(ending):
    counts = {kind: take(each.file(ending, today=TODAY)) for kind, each in TEMPLATES.items()}
    assert counts["postcodes"] == {"Known already": 3}
    assert list(counts["rates"]) == ["Known already"]
    assert counts["customers"]["Mandates"] == 1
    assert counts["readings"] == {"Readings accepted": 1}
    assert counts["exchanges"] == {"Meters exchanged": 1}


def test_postcodes_are_added_and_moved():
    data = b"PLZ;Ort;Netzgebiet\n1001;Neustadt;musterland\n00100;Musterstadt;Musterland"
    assert "00100: Musterstadt, Musterstadt → Musterstadt, Musterland" in warnings(data)
    assert take(data) == {"Rows added": 1, "Rows changed": 1}
    assert take(data) == {"Known already": 2}
    assert Postcode.objects.get(code="01001").city == "Neustadt"
    assert problems(data + b"\n01001;Neustadt;Musterstadt")[0][:2] == (4, "PLZ")


def test_customers_that_lack_a_column_are_not_taken_for_postcodes():
    cells = {heading: cell for heading, cell in ERIKA.items() if heading != "Tarif"}
    with pytest.raises(Refusal, match="lack a column: Tarif"):
        run(table(cells | {"Netzgebiet": "Musterland"}))


def test_a_rate_can_be_changed_until_it_is_billed():
    assert take(table(RATE)) == {"Rows added": 1}
    assert take(table(RATE)) == {"Known already": 1}
    assert take(table(RATE | {"Netto": "8,2"})) == {"Rows changed": 1}
    rate = ChargeRate.objects.get(valid_from=date(2031, 1, 1))
    assert (rate.charge.code, rate.net) == ("grid-energy", Decimal("8.2"))
    ChargeRate.freeze([rate])
    assert "has been billed" in problems(table(RATE))[0][2]


def test_a_rate_for_billed_days_brings_a_warning():
    take(table(ERIKA | {"Abgerechnet bis": "31.10.2025"}))
    assert world.bill_on(TODAY, Supply.objects.get())
    assert "already been issued" in warnings(table(RATE | {"Gültig ab": "01.07.2026"}))


def test_faulty_rates_name_their_column():
    faults = {
        "Einheit": {"Einheit": "€/Jahr"},
        "Netto": {"Preisbestandteil": "grid-module-1"},
        "Ab kWh": {"Ab kWh": "6.000", "Gültig ab": "01.01.2032"},
        "Netzgebiet": {"Netzgebiet": "Anderswo"},
    }
    found = problems(table(*(RATE | cells for cells in faults.values())))
    assert [column for _, column, _ in found] == list(faults)


@pytest.mark.long
def test_every_tariff_comes_back_from_its_file_as_it_was():
    for tariff in list(Tariff.objects.all()):
        exported = document.export(tariff)
        assert list(take(exported.encode())) == ["Known already"]
        renamed = exported.replace(f'"slug": "{tariff.slug}"', f'"slug": "{tariff.slug}-2"')
        take(renamed.encode("utf-16"))
        twin = Tariff.objects.get(slug=f"{tariff.slug}-2")
        assert document.export(twin) == renamed and not twin.is_offered
        for ours, theirs in zip(tariff.terms.all(), twin.terms.all(), strict=True):
            assert ours.as_rules() == theirs.as_rules()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"version": 1', '"version": 2', "has version 2"),
        ('"30.00"', '"29.00"', "At tariff.sheets[0].prices: This is on file with another value"),
        ('"30.00"', '"30,00"', "At tariff.sheets[0].prices[1].net: "),
        ('"notice"', '"notize"', "At tariff.terms[0].notize: There is no such field"),
        ('"1 months"', '"soon"', "At tariff.terms[0].notice: "),
        ('"146.00"', '"146.00", "from_kwh": 5', "lowest tier"),
        ('"use"', "use", "see line 7"),
    ],
)
def test_a_faulty_tariff_file_says_where(old, new, cause):
    with pytest.raises(Refusal) as caught:
        run(EXAMPLE_TARIFF.read_text().replace(old, new).encode())
    assert cause in str(caught.value)


def places(node):
    if isinstance(node, dict | list):
        for key in node if isinstance(node, dict) else range(len(node)):
            yield node, key
            yield from places(node[key])


@settings(derandomize=True, max_examples=80, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    st.randoms(use_true_random=False),
    st.sampled_from([None, "", True, -1, 1e99, "NaN", "\0", "\ud800", "-1 days", [], [1], {}]),
)
@pytest.mark.long
def test_any_value_in_a_tariff_file_gives_a_preview_or_a_refusal(tariff, dice, value):
    whole = json.loads(document.export(tariff).replace("eispiel", "eispiel-2"))
    node, key = dice.choice(list(places(whole)))
    node[key] = value
    try:
        assert run(json.dumps(whole).encode(), dry_run=True).counts
    except Refusal as refusal:
        assert str(refusal)
    assert not Tariff.objects.filter(slug="beispiel-2").exists()
