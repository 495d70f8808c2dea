from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("ledger", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="item",
            name="deferred_until_date",
            field=models.DateField(blank=True, null=True, verbose_name="deferred until"),
        ),
        migrations.AddField(
            model_name="item",
            name="is_disputed",
            field=models.BooleanField(default=False, verbose_name="disputed"),
        ),
        migrations.AlterField(
            model_name="item",
            name="kind",
            field=models.CharField(
                choices=[
                    ("instalment", "Instalment"),
                    ("bill", "Bill"),
                    ("fee", "Fee"),
                    ("reversal", "Reversal"),
                    ("payment", "Payment"),
                    ("refund", "Refund"),
                    ("interest", "Interest"),
                    ("costs", "Costs"),
                    ("penalty", "Contractual penalty"),
                    ("deposit", "Security"),
                    ("return", "Returned payment"),
                    ("write_off", "Write-off"),
                    ("opening", "Balance brought forward"),
                ],
                max_length=20,
                verbose_name="kind",
            ),
        ),
        migrations.AlterField(
            model_name="posting",
            name="account",
            field=models.CharField(
                choices=[
                    ("receivables", "Receivables"),
                    ("bank", "Bank"),
                    ("advances", "Instalments received"),
                    ("vat", "VAT"),
                    ("energy", "Revenue from electricity"),
                    ("fees", "Revenue from fees"),
                    ("damages", "Default charges and penalties"),
                    ("interest", "Interest"),
                    ("bank_charges", "Bank charges"),
                    ("deposits", "Securities held"),
                    ("write_offs", "Bad debts"),
                    ("opening", "Opening balances"),
                ],
                max_length=20,
                verbose_name="account",
            ),
        ),
    ]
