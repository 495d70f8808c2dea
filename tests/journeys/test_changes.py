"""Contracts concluded on 2 December 2024, and supplied from 1 January 2025."""

from datetime import date
from decimal import Decimal

import pytest

from portal.contracts.models import Change, Declaration, Notice
from portal.daily import steps
from portal.demo import people, story
from portal.journeys.changes import planning
from portal.journeys.ending import declarations
from portal.rules.periods import DAY
from portal.tariffs.models import Charge
from tests import world
from tests.world import FIVE, bill_on, dispatch, fresh, read, supply_since, work

pytestmark = pytest.mark.usefixtures("supplier")

MONDAY, WISHED, YEAR_END = date(2025, 5, 5), date(2025, 7, 1), date(2025, 12, 31)


def rise(supply):
    return world.price_rise(supply.contract.tariff_on(MONDAY), WISHED)


def told(change, day=MONDAY):
    world.announce(change, day, bound_date=day + DAY)
    return change.notices.get()


def energy_lines(supply):
    world.pay_all_due(supply, YEAR_END)
    read(supply, date(2025, 6, 30), ET=11_500)
    read(supply, YEAR_END, ET=13_000)
    return world.lines_of(bill_on(date(2026, 1, 8), supply))[1:]


@pytest.mark.parametrize(
    ("terms", "effective_date"),
    [
        ("business", date(2026, 1, 1)),  # only at its renewal
        ("household", WISHED),
        ("devices", date(2026, 1, 1)),  # not within the first term
        ("special", WISHED),
        ("heating", date(2026, 1, 1)),  # after its guarantee
    ],
)
@pytest.mark.long
def test_the_preview_shows_when_each_contract_can_change_and_sends_nothing(terms, effective_date):
    supply = (
        supply_since(date(2024, 12, 1), FIVE[terms])
        if terms in ("business", "heating")
        else supply_since(person=FIVE[terms])
    )
    planner = planning.Planner(rise(supply), today=MONDAY)
    plan = planner.plan(planner.candidates().get())
    kwh = FIVE[terms].kwh + FIVE[terms].kwh_nt
    assert plan.effective_date == effective_date
    (effect,) = plan.effects
    rise_of_share = effect.after.suppliers_share - effect.before.suppliers_share
    # An all-in price also has to absorb what the levies inside it have risen by since 2024.
    levies = Decimal("2.946") - Decimal("1.574") if terms == "heating" else 0
    assert abs(rise_of_share - kwh * (2 - Decimal(levies)) / 100) <= Decimal("0.02")
    assert not Notice.objects.exists()


@pytest.mark.long
def test_a_rise_told_in_time_is_billed_from_its_day_and_moves_the_instalment():
    supply = supply_since()
    assert told(rise(supply)).status == "binding"
    # 120.00 + 2,900 kWh × 30.5 ct are 1,195.36 with VAT
    assert world.instalments_of(supply)[5:7] == [(date(2025, 6, 1), 103), (WISHED, 109)]
    assert energy_lines(supply) == [
        ("Arbeitspreis", Decimal("396.75")),
        ("Arbeitspreis", Decimal("426.75")),
        ("Stromsteuer", Decimal("61.50")),
    ]


@pytest.mark.long
def test_the_letter_says_all_that_the_law_asks():
    text = world.pdf_text(told(rise(supply_since())).document)
    for part in (
        "Preisänderung",
        "zum 01.07.2025",
        "Die Beschaffung ist teurer geworden.",
        "69,02 € mehr",
        "Änderung des Versorgeranteils 58,00 €",
        "109,00 €",
        "ohne Frist und kostenlos",
        "Arbeitspreis ct/kWh 26,45 28,45",
        "Stromsteuer ct/kWh 2,05 2,05 In den Preisen oben sind schon enthalten: Grundpreis Netz",
        "Arbeitspreis mit Umsatzsteuer von 33,92 auf 36,30 ct/kWh",
        "Wenn Sie einverstanden sind, müssen Sie nichts tun.",
        "Seite 1 / 2",
    ):
        assert part in text


@pytest.mark.long
def test_an_english_letter_names_the_prices_in_english():
    text = world.pdf_text(told(rise(supply_since(person=people.JANE))).document)
    assert "Standing charge € a year 138.00 138.00" in text
    assert "Electricity tax" in text.partition("The prices above already include:")[2]
    assert "(cancel contracts here)" in text
    assert "preis" not in text and "im Jahr" not in text


def test_a_letter_that_never_leaves_the_print_queue_is_never_billed():
    supply = supply_since()
    planning.release(rise(supply), today=MONDAY)
    steps.changes(MONDAY)
    assert [item.due_date for item in work("print")] == [date(2025, 5, 14)]
    assert energy_lines(supply)[0] == ("Arbeitspreis", Decimal("793.50"))


def test_a_letter_that_leaves_late_is_replaced_by_one_for_a_later_day():
    supply = supply_since()
    planning.release(rise(supply), today=MONDAY)
    steps.changes(MONDAY)
    dispatch(date(2025, 5, 15))
    steps.changes(date(2025, 5, 20))
    notice = Notice.objects.get()
    assert (notice.status, notice.effective_date) == ("written", date(2025, 8, 1))
    assert "ersetzt unser früheres" in world.last_mail(people.ERIKA.email).text


def test_a_contract_that_cannot_change_yet_is_told_when_its_time_comes():
    notice = told(rise(supply_since(person=people.ERIKAS_HEAT_PUMP)))
    assert (notice.status, notice.document) == ("planned", None)
    steps.changes(date(2025, 11, 3))
    notice.refresh_from_db()
    assert (notice.status, notice.effective_date) == ("written", date(2026, 1, 1))


def test_a_customer_may_leave_on_the_eve_of_a_change_despite_a_first_term():
    supply = supply_since(person=people.JANE)
    told(rise(supply))
    day = date(2025, 6, 30)
    declaration = Declaration(
        kind="change",
        received_at=story.at_nine(day),
        name="Sample",
        reference="V200001",
        postcode="00100",
    )
    declarations.receive(declaration, today=day)
    contract = fresh(supply).contract
    assert contract.end_date == WISHED  # the grid operator needs that day
    assert contract.sheet_on(WISHED) == contract.sheet_on(MONDAY)


def test_new_terms_bind_after_their_own_notice():
    supply = supply_since()
    old = supply.contract.terms_on(MONDAY)
    new = old.tariff.terms.create(conditions=old.conditions, valid_from=WISHED)
    change = Change.objects.create(
        kind="terms", tariff=old.tariff, terms=new, wished_date=WISHED, reason="…"
    )
    assert told(change, date(2025, 7, 7)).effective_date == date(
        2025, 10, 1
    )  # two months, to a first
    steps.changes(date(2025, 7, 9))
    assert fresh(supply).contract.terms_on(date(2025, 10, 1)) == new


@pytest.mark.parametrize(("terms", "end_date"), [("devices", date(2025, 6, 30)), ("heating", None)])
def test_a_transfer_happens_only_where_the_terms_allow_one(terms, end_date):
    supply = supply_since(person=FIVE[terms])
    tariff = supply.contract.tariff_on(MONDAY)
    told(
        Change.objects.create(
            kind="transfer", tariff=tariff, new_supplier="X", wished_date=WISHED, reason="…"
        )
    )
    assert fresh(supply).contract.end_date == end_date


class TestPassedThroughParts:
    """The household's terms pass the tax through, and a rise of it needs notice."""

    def set_tax(self, net, day=WISHED):
        Charge.objects.get(code="electricity-tax").rates.create(valid_from=day, net=Decimal(net))

    @pytest.mark.long
    def test_a_fall_is_passed_on_without_notice(self):
        supply = supply_since()
        self.set_tax("0.05")
        assert energy_lines(supply)[1:] == [
            ("Stromsteuer", Decimal("30.75")),
            ("Stromsteuer", Decimal("0.75")),
        ]

    @pytest.mark.long
    def test_a_rise_without_notice_is_taken_off_again(self):
        supply = supply_since()
        self.set_tax("3.05")
        assert energy_lines(supply)[2:] == [
            ("Stromsteuer", Decimal("45.75")),
            ("Nicht an Sie weitergegebene Erhöhung", Decimal("-15.00")),
        ]

    @pytest.mark.long
    def test_a_rise_back_to_the_old_rate_is_a_rise(self):
        supply = supply_since()
        self.set_tax("1.05", date(2025, 3, 1))
        self.set_tax("2.05")
        assert energy_lines(supply)[-1][1] == Decimal("-15.00")

    @pytest.mark.long
    def test_a_rise_with_notice_is_billed(self):
        supply = supply_since()
        self.set_tax("3.05")
        tariff = supply.contract.tariff_on(MONDAY)
        told(
            Change.objects.create(
                kind="passed_through_rise", tariff=tariff, wished_date=WISHED, reason="…"
            )
        )
        assert energy_lines(supply)[-1] == ("Stromsteuer", Decimal("45.75"))

    def test_terms_that_pass_rises_through_need_no_notice(self):
        supply = supply_since(person=people.ERIKAS_HEAT_PUMP)
        self.set_tax("3.05")
        assert energy_lines(supply)[-1] == ("Stromsteuer", Decimal("45.75"))

    def test_a_tax_inside_an_all_in_price_changes_nothing(self):
        supply = supply_since(person=people.JANE)
        self.set_tax("3.05")
        assert energy_lines(supply) == [("Unit price", Decimal("819.00"))]
