"""The released registers and bands, which were Django choices with `label` and `values`."""

from django.db import models

from portal.tariffs.choices import BAND_LABELS, REGISTER_LABELS


class Role(models.TextChoices):
    ET = "ET", REGISTER_LABELS["ET"]
    HT = "HT", REGISTER_LABELS["HT"]
    NT = "NT", REGISTER_LABELS["NT"]


class Band(models.TextChoices):
    HT = "HT", BAND_LABELS["HT"]
    ST = "ST", BAND_LABELS["ST"]
    NT = "NT", BAND_LABELS["NT"]
