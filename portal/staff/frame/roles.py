from enum import StrEnum


class Role(StrEnum):
    """Each is a group of that name. Every role may look at everything but the staff's logins."""

    SERVICE = "Kundenservice"
    BILLING = "Abrechnung"
    TARIFFS = "Tarife"
    READER = "Nur lesen"
