from decimal import Decimal

import pytest

from portal.arrears import contested, hardship, plans, reminders, termination
from portal.arrears import disconnection as way
from portal.arrears.models import Case
from portal.demo import people, tariffs
from portal.documents.models import Letter
from portal.journeys.money import arrears as journeys
from portal.tariffs.models import Fee
from tests import world
from tests.arrears.debtors import (
    announced,
    at,
    by_clerk,
    daily,
    day,
    debtor,
    disconnected,
    faults,
    last_letter,
    last_mail,
    pay,
    post,
    refusal,
    threatened,
)

pytestmark = pytest.mark.usefixtures("supplier")


def fees(contract):
    return [str(item.amount) for item in contract.items.filter(kind="fee").order_by("pk")]


@pytest.mark.long
def test_each_step_is_refused_until_it_is_lawful():
    contract = debtor()
    assert "100.00 €. This step needs at least 200.00 €" in refusal(way.threaten, contract, "03-02")
    assert "must come first" in refusal(way.threaten, contract, "03-03")
    reminders.remind(contract, today=day("03-16"))
    assert "must come first" in refusal(way.announce, contract, "03-24")
    by_clerk(way.threaten, contract, "03-20")
    assert "posted today, this step is lawful from 2026-04-26" in refusal(
        way.announce, contract, "03-24"
    )
    assert "print queue" in refusal(way.announce, contract, "06-01")
    post("03-24")  # arrives on Saturday the 28th
    assert "lawful from 2026-04-26" in refusal(way.announce, contract, "04-25")
    assert "can be announced" in daily("04-26")
    assert "come first. This step is lawful from 2026-05-15" in refusal(
        way.order, contract, "04-27"
    )
    # It arrives on 2 May. Eight working days end on the 13th, and the 14th is Ascension Day.
    assert "2026-05-15" in refusal(way.announce, contract, "04-27", start_date=day("05-14"))
    by_clerk(way.announce, contract, "04-27")
    post("04-27")
    assert "lawful from 2026-05-15" in refusal(way.order, contract, "05-14")
    assert "can now be ordered" in daily("05-15")
    assert by_clerk(way.order, contract, "05-15").released_by.email == "clerk@staff.example"
    assert "was ordered" in refusal(way.order, contract, "05-15")


@pytest.mark.long
def test_both_letters_go_by_post_and_mail_with_what_the_statute_demands(supplier):
    contract = announced(debtor())
    threat, announcement = (step.document for step in Case.objects.get().steps.all()[1:])
    for document, arrears in ((threat, "200,96"), (announcement, "307,46")):
        assert Letter.objects.filter(document=document).exists() and document.mails.exists()
        letter = world.pdf_text(document)
        for words in (
            f"trotz Mahnung mit {arrears} € im Rückstand",
            "Kosten der Sperrung: 53,00 €",
            "Kosten der Wiederherstellung: 63,07 €",
            *("Leib oder Leben", "Textform", supplier.address, "Ratenzahlung", "Vorauszahlung"),
            *("Sozialamt", "Schuldnerberatung", "Energieberatung"),
        ):
            assert words in letter
    assert "4 Wochen" in world.pdf_text(threat)
    assert last_letter(contract).title == "Ihr Strom wird ab dem 15.05.2026 gesperrt"


@pytest.mark.long
def test_the_threats_mail_totals_the_debts_apart_from_future_costs():
    assert (
        "Insgesamt zu zahlen: 207,46 € "
        "Voraussichtliche Kosten der Sperrung (nur falls gesperrt wird): 53,00 €"
    ) in last_mail(threatened(debtor()))


def test_the_all_clear_explains_what_it_still_asks_for():
    contract = threatened(debtor())
    pay(contract, "180", "03-25")
    daily("03-26")
    assert "sind aber noch offen" in last_mail(contract)
    assert "Insgesamt zu zahlen: 27,46 €" in last_mail(contract)


@pytest.mark.long
def test_an_announcement_posted_late_or_left_to_age_must_be_made_anew():
    contract = threatened(debtor())
    by_clerk(way.announce, contract, "04-27")
    post("04-30")
    assert "not posted in time" in refusal(way.order, contract, "05-20")
    assert by_clerk(way.announce, contract, "06-08").named_date == day("06-25")
    post("06-08")
    assert "have passed" in refusal(way.order, contract, "07-06")


@pytest.mark.long
def test_a_payment_on_the_day_stops_it_and_new_arrears_need_a_new_threat():
    contract = announced(debtor())
    pay(contract, "207.47", "05-15")
    assert "199.99 €" in refusal(way.order, contract, "05-15")
    daily("05-15")
    assert any(row.document.title == "Ihr Strom bleibt an" for row in contract.customer.inbox.all())
    assert "must come first" in refusal(way.order, contract, "06-10")


@pytest.mark.long
def test_a_threat_that_lapses_before_it_is_printed_is_never_posted():
    contract = debtor()
    reminders.remind(contract, today=day("03-16"))
    step = by_clerk(way.threaten, contract, "03-24")
    contested.defer(contract, until_date=day("04-30"), today=day("03-24"))
    assert not Letter.objects.filter(document=step.document).exists()
    assert at(contract, "04-30").arrears == 100  # April's instalment alone


@pytest.mark.long
def test_a_threat_names_a_figure_even_for_a_fee_at_cost():
    contract = debtor()
    reminders.remind(contract, today=day("03-16"))
    at_cost = Fee.objects.filter(kind=Fee.Kind.DISCONNECTION)
    at_cost.update(cost=Fee.Cost.PLUS, amount=0)
    assert "Enter its usual cost" in refusal(way.threaten, contract, "03-24")
    at_cost.update(usual_cost=61)
    assert "61,00" in str(by_clerk(way.threaten, contract, "03-24").document.content)


@pytest.mark.long
def test_a_hardship_halts_it_until_a_person_has_decided():
    contract = announced(debtor())
    report = hardship.report(contract, ground="other", account="Kein Geld", today=day("05-10"))
    assert "hardship" in refusal(way.order, contract, "05-15")
    hardship.decide(report, until_date=None, answer="Das genügt nicht.", today=day("05-15"))
    assert "keinen Härtefall anerkennen" in last_mail(contract)
    assert "€ sofort an Stadtwerke Musterstadt GmbH, IBAN DE52" in last_mail(contract)
    assert by_clerk(way.order, contract, "05-15").kind == "order"


@pytest.mark.long
def test_a_recognised_hardship_protects_for_its_time_and_voids_the_threat():
    contract = announced(debtor())
    report = hardship.report(contract, ground="health", account="Beatmung", today=day("05-10"))
    hardship.decide(report, until_date=day("08-31"), answer="Gute Besserung.", today=day("05-11"))
    assert "from 2026-09-01" in refusal(way.threaten, contract, "08-31")
    assert "must come first" in refusal(way.order, contract, "09-01")


@pytest.mark.long
def test_a_plan_halts_it_from_the_request_on():
    contract = announced(debtor())
    plans.ask(contract, months=6, first_date=day("06-01"), today=day("05-14"))
    assert "asked for a payment plan" in refusal(way.order, contract, "05-15")
    plans.agree(contract, months=6, first_date=day("06-01"), today=day("05-15"))
    assert "plan is running" in refusal(way.order, contract, "05-15")


@pytest.mark.long
def test_a_payment_after_the_order_has_staff_call_it_off():
    contract = announced(debtor())
    by_clerk(way.order, contract, "05-15")
    pay(contract, "407.46", "05-16")
    assert "Call off the disconnection" in daily("05-16")
    by_clerk(way.call_off, contract, "05-16")
    assert daily("05-17") == ""
    assert Case.objects.get().closed_date == day("05-16")


@pytest.mark.long
def test_a_disconnection_that_should_have_been_called_off_costs_nothing():
    contract = announced(debtor())
    by_clerk(way.order, contract, "05-15")
    pay(contract, "407.46", "05-16")
    daily("05-16")
    by_clerk(way.record_disconnection, contract, "05-19", day=day("05-18"))
    assert fees(contract) == ["6.50"]
    assert "restored without delay" in daily("05-19")
    by_clerk(way.reconnect, contract, "05-19")
    assert fees(contract) == ["6.50"]


@pytest.mark.long
def test_a_reconnection_at_cost_counts_with_its_usual_cost():
    reconnection = Fee.objects.filter(kind="reconnection")
    reconnection.update(cost=Fee.Cost.AT_LEAST, amount=0, usual_cost=100, vat="on_top")
    contract = disconnected(debtor())
    assert "579.46 €" in refusal(way.reconnect, contract, "05-20")  # 407.46 + 53.00 + 119.00


@pytest.mark.long
def test_power_comes_back_once_arrears_and_both_fees_are_paid():
    contract = disconnected(debtor())
    assert "523.53 €" in refusal(way.reconnect, contract, "05-20")  # 407.46 + 53.00 + 63.07
    pay(contract, "523.52", "05-21")
    assert daily("05-21") == ""
    pay(contract, "0.01", "05-22")
    assert "restored without delay" in daily("05-22")
    by_clerk(way.reconnect, contract, "05-22")
    assert fees(contract) == ["6.50", "53.00", "63.07"]
    assert at(contract, "05-22").total == at(contract, "05-22").credit == 0
    assert Case.objects.get().closed_date == day("05-22")
    assert faults() == []


@pytest.mark.long
def test_a_firm_whose_terms_know_no_announcement_is_cut_off_after_the_threat():
    contract = threatened(debtor(people.OTTO, company="Probe GmbH", kwh=9000, gets_paper=False))
    assert "lawful from 2026-04-26" in refusal(way.order, contract, "04-25")
    assert by_clerk(way.order, contract, "04-26").kind == "order"


@pytest.mark.long
def test_theft_needs_neither_arrears_nor_a_threat():
    contract = debtor(people.ERIKAS_HEAT_PUMP)
    by_clerk(way.order_for_theft, contract, "01-20", finding="Zähler überbrückt")
    assert "widersprechen Sie bitte sofort: am Telefon unter 030" in last_mail(contract)
    assert "wieder einschalten, sobald" in last_mail(contract)
    assert daily("01-21") == ""
    cost = {"fee": Fee.Kind.DISCONNECTION_OUTSIDE, "day": day("01-21")}
    assert "at cost" in refusal(way.record_disconnection, contract, "01-21", **cost)
    by_clerk(way.record_disconnection, contract, "01-21", actual_cost=Decimal(310), **cost)
    assert fees(contract) == ["310.00"]
    by_clerk(journeys.terminate, contract, "01-22")
    contract.refresh_from_db()
    assert contract.end_date == day("01-28")  # it arrives on the 27th, then one working day


@pytest.mark.long
def test_termination_follows_its_own_threat_by_two_weeks():
    contract = debtor(people.BAKERY, "1000.00")
    reminders.remind(contract, today=day("03-16"))
    assert "must come first" in refusal(journeys.terminate, contract, "03-24")
    by_clerk(termination.threaten, contract, "03-24")
    post("03-24")
    assert "lawful from 2026-04-12" in refusal(journeys.terminate, contract, "04-11")
    assert "can now be terminated" in daily("04-13")
    assert by_clerk(journeys.terminate, contract, "04-13").named_date == day("04-20")
    assert "terminated" not in daily("04-14")
    assert "supplies no electricity" in refusal(way.threaten, contract, "04-21")


@pytest.mark.parametrize("tariff", [tariffs.HOUSEHOLD, tariffs.SPECIAL])
@pytest.mark.long
def test_some_terms_allow_termination_only_after_a_repeated_breach(tariff):
    contract = threatened(debtor(tariff=tariff))
    assert "repeated breach" in refusal(termination.threaten, contract, "03-25")
    pay(contract, at(contract, "03-25").total, "03-25")
    daily("03-25")
    daily("05-20")
    assert by_clerk(termination.threaten, contract, "05-21").kind == "termination_threat"
