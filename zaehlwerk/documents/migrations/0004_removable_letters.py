from django.db import migrations

import zaehlwerk.core.guards


class Migration(migrations.Migration):
    dependencies = [
        ("core", "0004_removal_gate"),
        ("contracts", "0002_terms_from_another_system"),
        ("documents", "0003_mail_queue"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="document",
            name="document_append_only",
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=zaehlwerk.core.guards.AppendOnly(
                frozen=("contract", "kind", "title", "date", "by_post"),
                name="document_append_only",
                once=(
                    "file",
                    "sha256",
                    "channel",
                    "sent_to",
                    "sent_on",
                    "received_on",
                    "print_file",
                    "withdrawn_on",
                ),
                personal=("content", "order", "file", "sent_to"),
                removable=True,
            ),
        ),
    ]
