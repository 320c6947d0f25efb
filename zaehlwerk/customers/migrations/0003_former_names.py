"""Makes the names that customers had earlier searchable, from the history of their changes."""

from typing import Any

from django.db import migrations
from django.db.models import Exists, OuterRef

LONGEST = 1000


def add_former_names(apps: Any, schema_editor: Any) -> None:
    using = schema_editor.connection.alias
    history = apps.get_model("customers", "HistoricalCustomer").objects.using(using)
    earlier = history.filter(id=OuterRef("pk")).exclude(
        first_name=OuterRef("first_name"), name=OuterRef("name")
    )
    for customer in list(
        apps.get_model("customers", "Customer").objects.using(using).filter(Exists(earlier))
    ):
        rows = history.filter(id=customer.pk).exclude(first_name=customer.first_name, name=customer.name)
        names = (" ".join(row).strip() for row in rows.values_list("first_name", "name"))
        customer.former_names = "; ".join(dict.fromkeys(names))[:LONGEST]
        customer.save(update_fields=["former_names", "search_key"])


class Migration(migrations.Migration):
    dependencies = [("customers", "0002_people")]

    operations = [migrations.RunPython(add_former_names, migrations.RunPython.noop)]
