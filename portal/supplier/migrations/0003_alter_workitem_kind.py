from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("supplier", "0002_reference_figures"),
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
                ],
                max_length=30,
                verbose_name="kind",
            ),
        ),
    ]
