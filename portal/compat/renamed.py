"""Names that have changed, or left their module: the released name, and today's.

Write `module:name` for a function, class or constant, and `module:Class.name` for a method,
property or attribute, which stays in its class. A name that only moved with its module, or is only
inherited, needs no row.
"""

NAMES = {
    "portal.arrears.hindsight:add_interest": "portal.compat.retired:add_interest",
    "portal.ledger.account:upcoming_among": "portal.compat.retired:upcoming_among",
    "portal.documents.standing:Plate": "portal.documents.speedups.shared_pages:SharedPage",
}
