from decimal import Decimal

import pytest

from portal.arrears import disconnection, reminders
from portal.arrears.models import BaseRate, Case, Hardship, PaymentPlan, Prepayment, Security
from portal.banking.models import Line
from portal.demo import people, story, tariffs
from portal.staff.frame.cells import page_of, url_of
from portal.staff.frame.roles import Role
from tests import world
from tests.arrears.debtors import announced, at, by_clerk, day, debtor, pay, post, threatened
from tests.money import bank
from tests.staff import desk
from tests.web.visitor import Visitor, give_login

pytestmark = pytest.mark.usefixtures("supplier")


@pytest.fixture
def on(clock):
    """Moves to the day, and returns a clerk who is logged in then."""

    def move(text, role=Role.BILLING):
        clock.move_to(story.at_nine(day(text)))
        return desk.clerk(role)

    return move


def visit(contract):
    return Visitor(give_login(contract.customer)).open(f"/rueckstand/{contract.pk}/")


@pytest.mark.long
def test_a_customer_sees_what_is_overdue_and_gets_a_plan(on):
    contract = announced(debtor())
    clerk = on("05-05", Role.SERVICE)
    visitor = visit(contract)
    assert "ab dem 15.05.2026 gesperrt" in visitor.text and "407,46 €" in visitor.text
    visitor.follow("Ratenzahlung anfragen")
    visitor.press("Anfrage senden", months="6", first_date="2027-01-01")
    assert "05.07.2026" in visitor.problem("first_date")
    visitor.press("Anfrage senden", first_date="2026-05-20", remark="<b>Kurzarbeit</b>")
    assert "68,00 €" in visitor.text and "gesperrt" not in visitor.text
    plan = PaymentPlan.objects.get()
    assert "<b>Kurzarbeit</b>" in desk.words(clerk.get(url_of(plan, "accept", plan.pk)))
    desk.do(clerk, plan, "accept")
    assert "20.10.2026 67,46 €" in visitor.open(visitor.url).text
    assert "67,46 €" in desk.words(clerk.get(page_of(plan)))


@pytest.mark.long
def test_a_customer_reports_a_hardship_and_staff_recognise_it(on):
    contract = threatened(debtor())
    clerk = on("03-30", Role.SERVICE)
    visitor = visit(contract).follow("Härtefall melden")
    visitor.press("Meldung senden", ground="health", account="Sauerstoffgerät")
    assert "Wir prüfen Ihre Härtefallmeldung" in visitor.text
    report = Hardship.objects.get()
    assert on("03-30", Role.READER).get(page_of(report)).status_code == 403
    desk.do(clerk, report, "decide", until_date="2026-09-30", answer="Alles Gute.")
    assert "Bis zum 30.09.2026 sperren wir" in visitor.open(visitor.url).text


@pytest.mark.parametrize("page", ["", "raten/", "haertefall/"])
def test_another_customers_arrears_are_not_found(page):
    other, own = debtor(people.JANE), debtor()
    visitor = visit(own)
    assert visitor.client.get(f"/rueckstand/{own.pk}/{page}").status_code == 200
    assert visitor.open(f"/rueckstand/{other.pk}/{page}").response.status_code == 404


@pytest.mark.long
def test_staff_go_the_whole_way_and_are_told_when_a_step_is_too_early(on):
    contract = debtor()
    clerk = on("03-16")
    preview = desk.preview(clerk, contract, "remind")
    assert "207,46 €" in desk.words(preview) and not Case.objects.exists()
    desk.confirm(clerk, preview)
    case = Case.objects.get()
    desk.do(on("03-24"), case, "threaten")
    post("03-24")
    for url in (page_of(case), url_of(case, "announce", case.pk)):
        assert "ab dem 26.04.2026 zulässig" in desk.words(on("04-20").get(url))
    desk.do(on("04-27"), case, "announce")
    post("04-27")
    clerk = on("05-15")
    preview = desk.preview(clerk, case, "order")
    assert on("05-15", Role.SERVICE).get(url_of(case, "order", case.pk)).status_code == 403
    desk.confirm(clerk, preview)
    desk.do(clerk, case, "record_disconnection")
    assert "523,53 €" in visit(contract).text
    desk.do(clerk, case, "reconnect", before_payment="on")
    kinds = "reminder threat announcement order disconnection reconnection"
    assert [step.kind for step in case.steps.all()] == kinds.split()


@pytest.mark.long
def test_a_payment_between_preview_and_release_stops_the_order(on):
    contract = announced(debtor())
    clerk, case = on("05-15"), Case.objects.get()
    preview = desk.preview(clerk, case, "order")
    pay(contract, "300", "05-15")
    assert "mindestens 200,00 €" in desk.words(desk.confirm(clerk, preview))
    assert case.order is None


@pytest.mark.long
def test_staff_take_sums_out_of_the_arrears(on):
    contract = threatened(debtor())
    clerk, case = on("03-25"), Case.objects.get()
    desk.do(clerk, case, "charge_interest")
    desk.do(clerk, case, "exclude", ground="arbitration", amount="50,96")
    assert at(contract, "03-25").arrears == 150
    desk.do(clerk, contract.exclusions.get(), "lift")
    desk.do(clerk, case, "record_hardship", ground="prospect", account="Jobcenter zahlt")
    assert at(contract, "03-25").undecided_hardship.ground == "prospect"
    desk.do(clerk, case, "defer", until_date="2026-03-31")
    assert at(contract, "03-25").arrears == 0


@pytest.mark.long
def test_staff_demand_and_end_safeguards_and_charge_a_penalty(on):
    contract, clerk = debtor(tariff=tariffs.SPECIAL), on("01-20")
    desk.do(clerk, contract, "demand_security", explanation="Insolvenzantrag")
    desk.do(clerk, Security.objects.get(), "give_back")
    desk.do(clerk, contract, "demand_prepayment", explanation="Insolvenzantrag")
    desk.do(clerk, Prepayment.objects.get(), "end")
    assert Prepayment.objects.get().ended_date == Security.objects.get().ended_date == day("01-20")
    found = {"first": "2026-01-01", "last": "2026-01-10", "finding": "Gewerbe verschwiegen"}
    desk.do(clerk, contract.supplies.get(), "penalty_for_false_data", shortfall="10,50", **found)
    desk.do(clerk, contract.supplies.get(), "penalty_for_theft", kw="1,5", hours="8", **found)
    # Twice 10.50, and 120 kWh at 27.30 ct.
    assert [item.amount for item in contract.items.filter(kind="penalty")] == [21, Decimal("32.76")]
    desk.do(clerk, contract, "disconnect_for_theft", finding="Zähler überbrückt")
    desk.do(clerk, Case.objects.get(), "call_off")
    assert Case.objects.get().closed_date == day("01-20")


def test_staff_enter_the_next_base_rate(on):
    BaseRate.objects.filter(valid_from__year__gt=2026).delete()
    clerk, latest = on("12-28"), BaseRate.objects.first()
    assert "oder gleich 20" in desk.words(desk.preview(clerk, latest, "enter_next", percent="77"))
    desk.do(clerk, latest, "enter_next", percent="1,77")
    assert str(BaseRate.objects.get(valid_from="2027-01-01").percent) == "1.77"


def waiting(kind):
    return " ".join(item.cause_en for item in world.work(kind))


@pytest.mark.parametrize("way", ["by hand", "in a statement", "matched by hand"])
@pytest.mark.long
def test_a_payment_after_the_order_has_staff_call_it_off_at_once(on, way):
    contract = announced(debtor())
    by_clerk(disconnection.order, contract, "05-15")
    client = on("05-18")
    if way == "by hand":
        desk.do(client, contract, "record_payment", amount="407,46")
    else:
        text = contract.number if way == "in a statement" else "Strom"
        bank.book(day("05-18"), bank.transfer("407.46", text, name="Tante Emma"))
    if way == "matched by hand":
        assert "Call off" not in waiting("arrears")
        desk.do(client, Line.objects.get(), "assign", number=contract.number)
    assert "Call off the disconnection" in waiting("arrears")


@pytest.mark.long
def test_a_threat_is_printed_from_the_worklist_which_then_lets_it_go(on, background_inline):
    contract = debtor()
    reminders.remind(contract, today=day("03-16"))
    by_clerk(disconnection.threaten, contract, "03-24")
    client, address = on("03-24"), url_of(Case, "print", Case.objects.get().pk)
    assert address in client.get("/admin/").content.decode()
    desk.confirm(client, client.get(address))
    assert not waiting("print")
