"""Monthly weights and comparison groups to start from. Staff can edit them and add more."""

from django.db import migrations

MONTHS = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
]

# Per mille. The first two are BDEW's load profiles H25 (dynamised) and G25, as the mean of 2021
# to 2027; the third is the customary table of degree days.
WEIGHTS = [
    ("Haushalt", "Household", "101.2 88.3 88.1 81.9 77.9 71.3 74.1 73.3 72.8 83.7 88.0 99.6"),
    ("Gewerbe", "Business", "92.8 85.2 90.5 80.1 76.6 78.0 76.6 77.8 78.0 81.7 91.1 91.6"),
    ("Heizung", "Heating", "170 150 130 80 40 13.3 13.3 13.4 30 80 120 160"),
]

# Round guide values, for the operator to replace with its own.
GROUPS = [
    ("household", "1 Person", "1 person", 1500),
    ("household", "2 Personen", "2 people", 2500),
    ("household", "3 Personen", "3 people", 3500),
    ("household", "4 Personen", "4 people", 4250),
    ("household", "5 Personen und mehr", "5 people or more", 5000),
    ("business", "Kleines Büro", "Small office", 5000),
    ("business", "Laden oder Praxis", "Shop or practice", 12000),
    ("business", "Werkstatt oder Gaststätte", "Workshop or restaurant", 30000),
    ("heating", "Wohnung", "Flat", 5000),
    ("heating", "Reihenhaus", "Terraced house", 8000),
    ("heating", "Einfamilienhaus", "Detached house", 12000),
    ("device", "Wallbox", "Wallbox", 2500),
    ("device", "Wärmepumpe im Neubau", "Heat pump in a new house", 4000),
    ("device", "Wärmepumpe im Altbau", "Heat pump in an older house", 7000),
]


def load(apps, schema_editor):
    for name, name_en, weights in WEIGHTS:
        months = dict(zip(MONTHS, weights.split(), strict=True))
        apps.get_model("supplier", "WeightProfile").objects.create(
            name=name, name_en=name_en, **months
        )
    for use, name, name_en, kwh in GROUPS:
        apps.get_model("supplier", "ComparisonGroup").objects.create(
            use=use, name=name, name_en=name_en, kwh=kwh
        )


class Migration(migrations.Migration):
    dependencies = [("supplier", "0001_initial")]
    operations = [migrations.RunPython(load, migrations.RunPython.noop)]
