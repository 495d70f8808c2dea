from enum import StrEnum


class Role(StrEnum):
    """Each is a group of that name. A page is open to all of them unless it names `viewers`."""

    SERVICE = "Kundenservice"
    BILLING = "Abrechnung"
    TARIFFS = "Tarife"
    READER = "Nur lesen"


CLERKS = (Role.SERVICE, Role.BILLING)
