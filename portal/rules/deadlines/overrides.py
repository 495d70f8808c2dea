"""Only for `portal.arrears.wording`, until that imports from `rules.arrears.disconnection`."""

from portal.rules.arrears.disconnection import DISCONNECTION_THREAT

__all__ = ["DISCONNECTION_THREAT"]
