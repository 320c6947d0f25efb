from decimal import Decimal

import djmoney.models.fields
import djmoney.money
from django.db import migrations

import zaehlwerk.core.fields


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0004_removal_gate"),
    ]

    operations = [
        migrations.AddField(
            model_name="historicalsupplier",
            name="adjustment_limit_eur",
            field=zaehlwerk.core.fields.EuroField(
                decimal_places=2,
                default=djmoney.money.Money(Decimal("50"), "EUR"),
                help_text="Brutto, je Kunde in 180 Tagen. Darüber stimmt eine zweite Person zu.",
                max_digits=12,
                verbose_name="Kulanz und sonstige Leistungen allein bis (€)",
            ),
        ),
        migrations.AddField(
            model_name="historicalsupplier",
            name="adjustment_limit_eur_currency",
            field=djmoney.models.fields.CurrencyField(
                choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
            ),
        ),
        migrations.AddField(
            model_name="supplier",
            name="adjustment_limit_eur",
            field=zaehlwerk.core.fields.EuroField(
                decimal_places=2,
                default=djmoney.money.Money(Decimal("50"), "EUR"),
                help_text="Brutto, je Kunde in 180 Tagen. Darüber stimmt eine zweite Person zu.",
                max_digits=12,
                verbose_name="Kulanz und sonstige Leistungen allein bis (€)",
            ),
        ),
        migrations.AddField(
            model_name="supplier",
            name="adjustment_limit_eur_currency",
            field=djmoney.models.fields.CurrencyField(
                choices=[("EUR", "Euro")], default="EUR", editable=False, max_length=3
            ),
        ),
    ]
