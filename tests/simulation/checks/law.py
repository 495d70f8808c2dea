"""Nothing is due, debited, dunned or cut off earlier than the law and our own letters allow.

The periods are counted here from the statutes, in the reading that is kindest to the supplier.
"""

from datetime import timedelta

from tests.simulation import letters
from tests.simulation.faults import Fault

TWO_WEEKS = timedelta(weeks=2)  # §40c(1) and (3) EnWG
THREAT = timedelta(weeks=4)  # §41f(1) EnWG
ANNOUNCEMENT_WORKING_DAYS = 8  # §41f(5) EnWG
LEAST_ARREARS = 100  # §41f(3) EnWG


def invoice_dates(letter):
    way, day = letter.arrangement["way"], letter.arrangement["date"]
    if way in ("debit", "transfer") and day < letter.date + TWO_WEEKS:
        yield Fault("A bill is due within two weeks", f"{letter}: {day}")
    if way in ("refund", "account_wanted") and day > letter.date + TWO_WEEKS:
        yield Fault("A credit is promised for later than two weeks", f"{letter}: {day}")


def instalment_dates(notebook, before, today):
    """A new or higher one needs two weeks from the letter that named it."""
    for pk, row in notebook.instalments.items():
        if pk in before or row.due_date >= today + TWO_WEEKS:
            continue
        same_day = [r for r in notebook.rows if r.supply and r.due_date == row.due_date]
        if any(other.pk < pk and other.amount >= row.amount for other in same_day):
            continue
        told = [each for each in notebook.letters if each.date <= row.due_date - TWO_WEEKS]
        if not any(each.is_a("Price change") and row.amount in each.amounts for each in told):
            yield Fault("An instalment is due within two weeks", f"{row.amount} on {row.due_date}")


def debit_is_allowed(booking, *, iban, withdrawn):
    """Check a debit as it goes to the bank. `iban` is the mandate's, if there is one."""
    if any(number in booking.text for number in withdrawn):
        yield Fault("A debit is made after a withdrawal", booking.text)
    elif booking.iban != iban:
        yield Fault("A debit is made without a mandate", booking.text)


def one_debit_for_arrears(amounts, *, meters):
    """Each debit that bounces costs a fee. A meter's instalment and its bill may come together."""
    if len(amounts) > 2 * meters + 2:
        yield Fault("Arrears are collected in many debits", f"{len(amounts)} in one file")


def threshold(notebook, supply_ids, today):
    """Return twice what falls on the current month, and at least 100 euros."""
    month = 0
    for supply_id in supply_ids:
        rows = [row for row in notebook.instalments.values() if row.supply == supply_id]
        rows = [row for row in rows if row.due_date.replace(day=1) == today.replace(day=1)]
        month += min((row.amount for row in rows), default=0)
    return max(2 * month, LEAST_ARREARS)


def grounds(resident, step, supply_ids, today):
    """Check a threat, an announcement or an order that was just released."""
    notebook = resident.notebook
    arrears = sum(row.open_amount - row.under_way for row in notebook.overdue(today))
    least = threshold(notebook, supply_ids, today)
    if resident.is_household and arrears < least:
        yield Fault(
            "A step to disconnection is below the threshold", f"{step}: {arrears} < {least}"
        )
    if not any(letter.is_demand and letter.is_a(letters.REMINDER) for letter in notebook.letters):
        yield Fault("A step to disconnection comes before any reminder", step)
    plan = notebook.latest(letters.PLAN)
    if plan and plan.title == letters.PLAN:
        yield Fault("A step to disconnection is taken during a payment plan", step)
    if resident.protected_until and today <= resident.protected_until:
        yield Fault("A step to disconnection is taken despite a hardship", step)


def order(notebook, streets, today, *, is_household):
    threat, announcement = notebook.latest(letters.THREAT), notebook.latest(letters.ANNOUNCEMENT)
    if not threat or any(each.is_a(letters.ALL_CLEAR) for each in notebook.since(threat)):
        yield Fault("A disconnection is ordered without a standing threat")
        return
    if not any(f"{street}," in threat.text for street in streets):
        yield Fault("A disconnection is ordered for a home that the threat did not name")
    if is_household and today <= (threat.posted_date or today) + THREAT:
        yield Fault("A disconnection is ordered within four weeks of the threat", str(threat))
    if announcement and announcement.date >= threat.date:
        ((named_date,),) = letters.find("{day}", announcement.title)
        posted_date = announcement.posted_date or today
        days = [posted_date + timedelta(days=n) for n in range(1, (today - posted_date).days)]
        is_short = sum(day.weekday() < 5 for day in days) < ANNOUNCEMENT_WORKING_DAYS
        if today < named_date or (is_household and is_short):
            yield Fault("A disconnection is ordered before the announced time", str(announcement))
    elif is_household:
        yield Fault("A disconnection is ordered without an announcement")


def cut_off_where_threatened(notebook, letter, streets):
    threat = notebook.latest(letters.THREAT)
    cut = letter.content["note"]["paragraphs"][0]
    for street in streets:
        if threat and f"{street}," in cut and f"{street}," not in threat.text:
            yield Fault("A home is cut off that the threat did not name", street)


def all_clear(resident, letter):
    """It is untrue while all of the threatened debt is there, and nothing stands against it."""
    notebook = resident.notebook
    threat = notebook.latest(letters.THREAT)
    if not threat or (resident.relief_date and resident.relief_date >= threat.date):
        return
    owed = notebook.balance(letter.date)
    highest = {row.supply: row.amount for row in sorted(notebook.instalments.values(), key=_size)}
    has_paid = notebook.paid > resident.paid_when_threatened
    if not has_paid and owed >= max(threat.content["total"], 3 * sum(highest.values())):
        yield Fault("“Your electricity stays on” is sent though nothing was paid", f"{owed} owed")


def _size(row):
    return row.amount
