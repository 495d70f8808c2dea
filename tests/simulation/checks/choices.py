"""What a customer has chosen stays: the instalment, the payment day and the billing cycle."""

from tests.simulation import letters
from tests.simulation.faults import Fault

CYCLES = {12: "Yearly", 6: "Half-yearly", 3: "Quarterly", 1: "Monthly"}


def agreed_instalment(notebook, before, new_letters):
    """A correction leaves it alone. A price letter may change it, and so may the next bill."""
    schedules = [each.content.get("schedule") for each in new_letters if each.replaces]
    amounts = {schedule["amount"] for schedule in schedules if schedule}
    if not amounts:
        return
    for letter in notebook.letters:
        if letter.is_a("Price change"):
            amounts -= letter.amounts
    gone = [before[pk] for pk in notebook.agreed & before.keys() - notebook.instalments.keys()]
    agreed = {(row.supply, row.period): row.amount for row in gone}
    for pk, row in notebook.instalments.items():
        amount = agreed.get((row.supply, row.period), row.amount)
        if pk not in before and row.amount != amount and row.amount in amounts:
            yield Fault("A correction changes an agreed instalment", f"{amount} to {row.amount}")
            return


def payment_day(notebook, letter):
    """The instalments of a later contract fall due on the day that we last confirmed."""
    schedule = letter.content.get("schedule")
    chosen = schedule and not letter.replaces and notebook.latest(letters.PAYMENT_DAY)
    if chosen and chosen.contract != letter.contract:
        for day in schedule["dates"][:1]:
            if f"on day {day.day} of the month" not in chosen.text:
                yield Fault("A change of tariff loses the payment day", f"{letter}: {day}")


def billing_cycle(confirmation, months, first_date):
    """Call it for a customer with one meter. A tariff's terms may bring monthly bills."""
    cycle, is_in_force = (
        confirmation.content["cycle"],
        first_date <= confirmation.content["start_date"],
    )
    if is_in_force and cycle not in (CYCLES[months], CYCLES[1]):
        detail = f"{CYCLES[months]} from {first_date}, but {confirmation}: {cycle}"
        yield Fault("A change of tariff loses the billing cycle", detail)
