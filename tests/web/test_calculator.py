import pytest

from portal.tariffs.models import ChargeRate
from tests.web.visitor import SEARCH


def test_a_household_size_gives_the_yearly_cost_instalment_and_gross_prices(visitor):
    text = visitor.open("/").press("Tarife anzeigen", postcode=" 00 100", size="2500").text
    # From 8 January: 2,500 × 0.2730 + 138 × (358/365 + 7/366) = 820.49; × 1.19; ÷ 11 = 88.76.
    assert "976,38 € im Jahr" in text
    assert "11-mal im Jahr 89,00 €" in text
    assert "32,49 ct/kWh Grundpreis 164,22" in text  # 27.30 and 138.00, each × 1.19
    assert text.index("Muster Natur") < text.index("Muster Zuhause")
    assert "Muster Gewerbe" not in text


@pytest.mark.parametrize("typed", ["3500", "3.500", "3 500", "3,500", "3500 kWh"])
def test_own_consumption_is_read_as_people_write_it_and_beats_the_size(visitor, typed):
    visitor.open("/").press("Tarife anzeigen", postcode="00100", size="1500", kwh=typed)
    assert "3.500 kWh im Jahr" in visitor.text


@pytest.mark.parametrize(
    ("field", "typed", "message"),
    [
        ("postcode", "1234", "fünf"),
        ("postcode", "99999", "99999"),
        ("kwh", "viel", "ganze kWh"),
        ("kwh", "", "Größe"),
        ("kwh", "0", "1"),
        ("kwh_nt", "2500", "kleiner"),
    ],
)
def test_bad_input_is_named_beside_its_field_and_kept(visitor, field, typed, message):
    values = {"postcode": "00100", "kwh": "2500", "meter_kind": "two_rate", field: typed}
    visitor.open("/").press("Tarife anzeigen", **values)
    assert message in visitor.problem(field)
    assert "Bitte prüfen Sie Ihre Angaben" in visitor.text
    assert all((visitor.value(name) or "") == value for name, value in values.items())


def test_a_field_in_a_closed_branch_cannot_fail(visitor):
    assert "Ihre Tarife" in visitor.open(SEARCH + "&kwh_nt=nonsense").text


def test_when_nothing_fits_it_points_to_the_meter_that_would(visitor):
    visitor.open(SEARCH + "&use=heating&arrangement=joint")
    assert "passt kein Tarif" in visitor.text
    assert "030 23125 000" in visitor.text
    (link,) = visitor.page.xpath("//ul[@class='rows']//a/@href")
    assert "Muster Wärme wählen" in visitor.open("/tarife/" + link).text


def test_it_says_when_figures_are_carried_forward(visitor):
    ChargeRate.objects.filter(valid_from__year=2027).delete()
    visitor.open(SEARCH + "&use=device&arrangement=joint")
    assert "noch nicht veröffentlicht" in visitor.text


@pytest.mark.long
def test_the_price_sheet_is_a_pdf(visitor):
    response = visitor.open(SEARCH).follow("Preisblatt").response
    assert response.getvalue().startswith(b"%PDF")


@pytest.mark.parametrize(
    ("kind", "typed", "is_good", "message"),
    [
        ("iban", "de89 3704 0044 0532 0130 00", True, "Commerzbank"),
        ("iban", "DE89 3704 0044 0532 0130 01", False, "IBAN"),
        ("malo", "41373 559 241", True, "gültig"),
        ("malo", "41373559242", False, "ID"),
        ("plz", "00200", True, "Beispielhausen"),
        ("plz", "99999", False, "99999"),
    ],
)
def test_an_identifier_is_checked_while_it_is_typed(visitor, kind, typed, is_good, message):
    answer = visitor.client.post(f"/pruefen/{kind}/", {"value": typed}).json()
    assert answer["ok"] is is_good
    assert message in answer["message"]
