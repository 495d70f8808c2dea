from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("supplier", "0004_known_fault_kind"),
    ]

    operations = [
        migrations.AlterField(
            model_name="workitem",
            name="kind",
            field=models.CharField(
                choices=[
                    ("order", "Orders to confirm"),
                    ("reading", "Readings to check"),
                    ("bill", "Held bills"),
                    ("mail", "Failed mail"),
                    ("document", "Documents that could not be made"),
                    ("opening_reading", "Missing opening readings"),
                    ("refund", "Refunds to pay"),
                    ("declaration", "Withdrawals and cancellations to check"),
                    ("grid_message", "Messages to grid operators and old suppliers"),
                    ("inquiry", "Requests and complaints"),
                    ("payment", "Payments to match"),
                    ("bank_file", "Files for the bank"),
                    ("arrears", "Arrears to decide on"),
                    ("meter_to_read", "Meters to read"),
                    ("print", "Letters to print in time"),
                    ("failed", "Daily work that failed"),
                    ("missing_data", "Figures to enter"),
                    ("known_fault", "Faults found by an upgrade"),
                    ("charges_up", "Higher charges to pass on"),
                    ("charges_down", "Prices to calculate anew"),
                ],
                max_length=30,
                verbose_name="kind",
            ),
        ),
    ]
