"""Why a debit comes back (ISO 20022), and what follows from it."""

from dataclasses import dataclass

from portal.rules.messages import Message


@dataclass(frozen=True)
class Reason:
    words: Message
    blocks_mandate: bool = False
    # A fee is damages, which only someone at fault owes (§280 BGB).
    is_chargeable: bool = True


UNSTATED = Reason(Message("Your bank gave no reason."))
NOT_ALLOWED = Reason(Message("The account does not allow this debit."), blocks_mandate=True)
OBJECTED = Reason(Message("The account holder objected to the debit."))
OUR_MISTAKE = Reason(Message("There was a technical fault."), is_chargeable=False)

REASONS = {
    "AC01": Reason(Message("The IBAN is not correct."), blocks_mandate=True),
    "AC04": Reason(Message("The account has been closed."), blocks_mandate=True),
    "AM04": Reason(Message("There was not enough money in the account.")),
    "MD01": Reason(
        Message("The bank knows of no valid mandate."), blocks_mandate=True, is_chargeable=False
    ),
    "MD07": Reason(
        Message("The bank has told us that the account holder has died."),
        blocks_mandate=True,
        is_chargeable=False,
    ),
    **dict.fromkeys(["AC06", "AC13", "AG01", "SL01"], NOT_ALLOWED),
    **dict.fromkeys(["MD06", "MS02"], OBJECTED),
    **dict.fromkeys(["AG02", "AM05", "BE05", "CNOR", "DNOR", "ED05", "FF01", "FF05"], OUR_MISTAKE),
    **dict.fromkeys(["MD02", "RC01", "RR01", "RR02", "RR03", "RR04"], OUR_MISTAKE),
}
# After these, no refund is sent to the account either.
NO_ACCOUNT = ["AC01", "AC04", "MD07"]


def of(code: str) -> Reason:
    """Return the reason for a return code, or `UNSTATED` for one that we do not know."""
    return REASONS.get(code, UNSTATED)
