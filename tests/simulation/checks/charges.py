"""No fee or interest stays for a debt that never existed, or for a debit that was our mistake."""

from tests.simulation import letters
from tests.simulation.faults import Fault
from tests.simulation.notebook import total


def fall_with_the_debt(notebook, new_letters):
    """None remain once the only bill that was ever dunned is corrected by all that it asked."""
    for right in (each for each in new_letters if each.is_bill and each.replaces):
        bills = {each.number: each for each in notebook.letters if each.is_bill}
        wrong = bills[right.replaces]
        if wrong.replaces or right.invoice["gross"] > wrong.invoice["prepaid"]:
            continue
        demands = [each for each in notebook.letters if each.is_demand]
        fees = {each.number for each in _fees(notebook.letters, "Reminder")}
        if not demands or any(_debts(each, fees) != {wrong.number} for each in demands):
            continue
        if any("the difference bears interest" in each.text for each in notebook.letters):
            continue  # interest on corrected grid charges is a debt of its own
        if left := fees - {each.replaces for each in notebook.letters}:
            yield Fault("A fee stays for a debt that never existed", ", ".join(sorted(left)))
        interest = total(row for row in notebook.rows if row.kind == "interest")
        if interest > 0 and _is_all_interest_on(wrong.number, notebook):
            yield Fault("Interest stays on a debt that never existed", f"{interest}")


def return_fees(resident, returned, new_letters):
    """`returned` are the customer's debits that the last statement has brought back."""
    mistaken = [debit for debit in returned if _was_our_mistake(debit, resident)]
    if mistaken and len(_fees(new_letters, "Returned debit")) > len(returned) - len(mistaken):
        detail = f"{mistaken[0].amount} on {mistaken[0].date}"
        yield Fault("A fee is charged for a debit that we should not have made", detail)


def _fees(post, service):
    return [each for each in post if each.content.get("service") == service and not each.replaces]


def _debts(demand, fees):
    """Return what it asks for besides these fees and interest: invoice numbers, or else labels."""
    labels = [label for label, _, _ in demand.content["claims"] if "interest" not in label.lower()]
    return {(letters.invoice_numbers(label) or [label])[0] for label in labels} - fees


def _is_all_interest_on(number, notebook):
    """A claim that was paid late can bear interest though it was never dunned."""
    rows = [row for each in notebook.letters if each.is_demand for row in each.content["interest"]]
    return bool(rows) and all(number in label for label, _ in rows)


def _was_our_mistake(debit, resident):
    if resident.revoked.get(debit.booking.iban, debit.date) < debit.date:
        return True
    return any(
        each.date < debit.date and each.contract in debit.booking.text
        for each in resident.notebook.letters
        if each.is_a(letters.WITHDRAWAL) and each.contract in resident.withdrawn
    )
