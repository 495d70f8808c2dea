"""The charges that every bill must name, with the nationwide rates published up to 2026.

Grid, metering and concession rates differ by area, so staff enter those.
"""

from django.db import migrations

KWH, YEAR = "ct/kWh", "EUR/year"
NOT_YEARLY = {"is_yearly": False}

# fmt: off
CHARGES = [
    ("grid-base", "Grundpreis Netz", "Grid standing charge", "grid", YEAR, {"modules": ["none", "1", "1+3"]}),
    ("grid-energy", "Arbeitspreis Netz", "Grid unit charge", "grid", KWH, {"modules": ["none", "1"]}),
    ("grid-module-2", "Arbeitspreis Netz Modul 2", "Grid unit charge, Module 2", "grid", KWH, {"modules": ["2"], "first_date": "2024-01-01"}),
    ("grid-high", "Arbeitspreis Netz Hochlast", "Grid unit charge, high band", "grid", KWH, {"modules": ["1+3"], "band": "HT", "first_date": "2025-04-01"}),
    ("grid-standard", "Arbeitspreis Netz Standardlast", "Grid unit charge, standard band", "grid", KWH, {"modules": ["1+3"], "band": "ST", "first_date": "2025-04-01"}),
    ("grid-low", "Arbeitspreis Netz Niedriglast", "Grid unit charge, low band", "grid", KWH, {"modules": ["1+3"], "band": "NT", "first_date": "2025-04-01"}),
    ("grid-module-1", "Netzentgeltreduzierung Modul 1", "Grid charge reduction, Module 1", "grid_reduction", YEAR, {"modules": ["1", "1+3"], "first_date": "2024-01-01"}),
    ("metering", "Messstellenbetrieb", "Metering", "metering", YEAR, NOT_YEARLY),
    ("transformer", "Zuschlag für Wandler", "Transformer surcharge", "metering", YEAR, {**NOT_YEARLY, "needs_transformer": True}),
    ("concession", "Konzessionsabgabe", "Concession fee", "concession", KWH, {**NOT_YEARLY, "concession": "standard"}),
    ("concession-off-peak", "Konzessionsabgabe Schwachlast", "Concession fee, off-peak", "concession", KWH, {**NOT_YEARLY, "concession": "off_peak"}),
    ("concession-special", "Konzessionsabgabe Sondervertrag", "Concession fee, special contract", "concession", KWH, {**NOT_YEARLY, "concession": "special"}),
    ("eeg", "EEG-Umlage", "Renewables levy (EEG)", "levy", KWH, {"last_date": "2022-06-30"}),
    ("kwkg", "KWKG-Umlage", "Cogeneration levy (KWKG)", "levy", KWH, {}),
    ("special-grid-use", "Aufschlag für besondere Netznutzung (§ 19 StromNEV)", "Surcharge for special grid use (§19 StromNEV)", "levy", KWH, {}),
    ("offshore", "Offshore-Netzumlage", "Offshore grid levy", "levy", KWH, {}),
    ("ablav", "Umlage für abschaltbare Lasten", "Levy for interruptible loads", "levy", KWH, {"last_date": "2022-12-31"}),
    ("electricity-tax", "Stromsteuer", "Electricity tax", "tax", KWH, NOT_YEARLY),
]

# ct/kWh net, for each year from 2020
RATES = {
    "eeg":              "6.756 6.500 3.723",
    "kwkg":             "0.226 0.254 0.378 0.357 0.275 0.277 0.446",
    "special-grid-use": "0.358 0.432 0.437 0.417 0.643 1.558 1.559",
    "offshore":         "0.416 0.395 0.419 0.591 0.656 0.816 0.941",
    "ablav":            "0.007 0.009 0.003",
    "electricity-tax":  "2.050",
}
# fmt: on

VAT = [("2007-01-01", 19), ("2020-07-01", 16), ("2021-01-01", 19)]


def load(apps, schema_editor):
    for position, (code, name, name_en, kind, unit, rest) in enumerate(CHARGES, 1):
        charge = apps.get_model("tariffs", "Charge").objects.create(
            code=code,
            name=name,
            name_en=name_en,
            kind=kind,
            unit=unit,
            position=10 * position,
            **rest,
        )
        for year, net in enumerate(RATES.get(code, "").split(), 2020):
            charge.rates.create(valid_from=f"{year}-01-01", net=net)
    for valid_from, percent in VAT:
        apps.get_model("tariffs", "VatRate").objects.create(valid_from=valid_from, percent=percent)


class Migration(migrations.Migration):
    dependencies = [("tariffs", "0001_initial")]
    operations = [migrations.RunPython(load, migrations.RunPython.noop)]
