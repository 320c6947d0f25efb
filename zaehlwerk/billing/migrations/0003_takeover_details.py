import django.db.models.deletion
from django.db import migrations, models

import zaehlwerk.core.guards


class Migration(migrations.Migration):
    dependencies = [
        ("billing", "0002_announced_amounts"),
        ("contracts", "0002_terms_from_another_system"),
        ("documents", "0004_removable_letters"),
        ("takeovers", "0001_initial"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="installmentplan",
            name="plan_append_only",
        ),
        migrations.AddField(
            model_name="takeover",
            name="computed_installment",
            field=models.DecimalField(decimal_places=2, editable=False, max_digits=12, null=True),
        ),
        migrations.AddField(
            model_name="takeover",
            name="interval_months",
            field=models.PositiveSmallIntegerField(default=12, verbose_name="Turnus im Altsystem"),
        ),
        migrations.AddField(
            model_name="takeover",
            name="load",
            field=models.ForeignKey(
                editable=False,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="takeovers",
                to="takeovers.load",
            ),
        ),
        migrations.AddField(
            model_name="takeover",
            name="stated_balance",
            field=models.DecimalField(
                decimal_places=2, max_digits=12, null=True, verbose_name="Saldo laut Altsystem"
            ),
        ),
        migrations.AddField(
            model_name="takeover",
            name="vat_rate",
            field=models.DecimalField(
                decimal_places=5, max_digits=7, null=True, verbose_name="USt.-Satz darin (%)"
            ),
        ),
        migrations.AddConstraint(
            model_name="installmentplan",
            constraint=zaehlwerk.core.guards.AppendOnly(
                frozen=(
                    "contract",
                    "date",
                    "installment",
                    "installment_currency",
                    "per_year",
                    "first_due",
                    "notice",
                ),
                name="plan_append_only",
                once=(),
                personal=(),
                removable=True,
            ),
        ),
    ]
