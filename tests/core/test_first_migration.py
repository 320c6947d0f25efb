import pytest
from django.db import migrations, models

from zaehlwerk.core.first_migration import FirstMigration


@pytest.mark.parametrize(
    "operation",
    [
        migrations.RunSQL("SELECT 1"),
        migrations.RunPython(migrations.RunPython.noop),
        migrations.AddField("older", "size", models.IntegerField()),
        migrations.AddIndex("older", models.Index(fields=["id"], name="older_id")),
        migrations.DeleteModel("Older"),
    ],
    ids=lambda operation: type(operation).__name__,
)
def test_an_operation_that_would_be_skipped_is_refused_before_anything_is_created(operation):
    migration = FirstMigration("0001_initial", "shop")
    migration.operations = [migrations.CreateModel("Newer", []), operation]
    with pytest.raises(TypeError, match="would skip"):
        migration.apply(project_state=None, schema_editor=None)
