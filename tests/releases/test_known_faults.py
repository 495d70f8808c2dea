"""A database in which the release before has left bills that do not join."""

from datetime import date

import pytest
from django.core.management import CommandError, call_command

from portal.billing import correction
from portal.billing.issuing import BillingContext
from portal.billing.models import Bill
from portal.billing.reissuing import Correction
from portal.contracts.models import Supply
from portal.documents import archive
from portal.documents.models import Document
from portal.journeys.models import IntroducedCheck, KnownFault
from portal.journeys.verify import known_faults, verification
from portal.metering import readings
from portal.metering.models import Meter, Reading
from portal.rules.messages import Message, Refusal
from portal.staff.frame.roles import Role
from tests import world
from tests.staff.desk import clerk, confirm, do, words
from tests.tenants import HANDOVER, JUNE, bill, kwh_billed, new_tenant
from tests.world import TODAY, fresh, read, work

pytestmark = [pytest.mark.usefixtures("supplier"), pytest.mark.long]


def redo_alone(supply, closing):
    """As the first release took a late reading: it redid the final bill, and not the next."""
    reading = Reading(meter=Meter.objects.get(), date=HANDOVER, source="operator")
    readings.store(reading, {"ET": closing})
    alone = Correction(Message("kWh"), BillingContext.on(date(2026, 8, 3)))
    alone.redo(fresh(supply), list(Bill.objects.unreversed_of(supply)))
    alone.finish()


def upgrade():
    IntroducedCheck.objects.all().delete()
    known_faults.after_migrate()


def faults():
    return [str(fault) for fault in verification.faults() if "PDF" not in str(fault)]


@pytest.fixture
def broken():
    """4,710 kWh are billed for the 4,400 that the meter has counted."""
    old, new = new_tenant()
    bill(old)
    read(new, JUNE, ET=14_400)
    bill(new)
    redo_alone(old, 13_210)
    return old, new


def test_verify_passes_over_what_the_upgrade_has_listed_and_says_so(broken, capsys):
    for document in Document.objects.all():
        archive.store(document)
    with pytest.raises(CommandError):
        call_command("verify")
    assert "13.210" in capsys.readouterr().err.replace(",", ".")
    upgrade()
    call_command("verify")
    assert "Known faults passed over: 1." in capsys.readouterr().out
    (item,) = work("known_fault")
    assert item.subject == Bill.objects.unreversed_of(broken[1]).get()
    assert "13.210" in item.cause_de and "12.900" in item.cause_de


def test_a_fault_after_the_upgrade_fails_however_often_the_database_is_migrated(broken):
    upgrade()
    assert faults() == []
    redo_alone(broken[0], 13_300)
    known_faults.after_migrate()
    assert len(faults()) == 1


def test_the_worklist_leads_staff_to_where_the_bills_are_made_to_join(broken):
    upgrade()
    client = clerk(Role.BILLING, language="en")
    link = f"/{work('known_fault')[0].subject_id}/rejoin/"
    first_page = client.get("/admin/").text
    assert link in first_page
    page = client.get(f"/admin/billing/bill{link}", follow=True)
    assert "1,190" in words(page)
    confirm(client, page)
    assert (kwh_billed(*broken), work("known_fault"), world.faults()) == ([3210, 1190], [], [])


def test_a_fault_that_is_mended_in_another_way_leaves_the_worklist_by_itself(broken):
    upgrade()
    known_faults.forget_mended(TODAY)
    assert len(work("known_fault")) == 1
    correction.correct(
        broken[1], since=JUNE, reason=Message("kWh"), occasion=BillingContext.on(TODAY)
    )
    known_faults.forget_mended(TODAY)
    assert (work("known_fault"), KnownFault.objects.count()) == ([], 0)


def test_days_that_two_contracts_were_billed_for_go_to_the_later_one():
    old, new = new_tenant()
    read(old, HANDOVER, ET=12_900)
    read(new, JUNE, ET=14_400)
    bill(new)
    too_late = date(2026, 1, 31)
    Supply.objects.filter(pk=old.pk).update(last_date=too_late)
    bill(old)
    bill(old)  # for January
    (fault,) = world.faults()
    assert "both cover" in fault
    upgrade()
    do(clerk(Role.BILLING), work("known_fault")[0].subject, "rejoin")
    assert (kwh_billed(old, new), fresh(old).last_date) == ([2900, 1500], HANDOVER)
    assert world.faults() == []


def test_a_final_bill_is_held_until_a_next_one_with_an_unfiled_opening_is_corrected():
    old, new = new_tenant()
    read(new, JUNE, ET=14_400)
    bill(new)
    Reading.objects.filter(source="calculated").delete()  # the first release filed none
    readings.store(
        Reading(meter=Meter.objects.get(), date=HANDOVER, source="operator"), {"ET": 12_000}
    )
    with pytest.raises(Refusal, match="Correct that one first"):
        bill(old)
    correction.correct(new, since=JUNE, reason=Message("kWh"), occasion=BillingContext.on(TODAY))
    bill(old, TODAY)
    assert kwh_billed(old, new) == [2000, 2400]
