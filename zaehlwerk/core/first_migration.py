from typing import Any

from django.db import migrations

# Creating a model's table in its final form does what these would have done to it.
_PART_OF_CREATING = (migrations.AddField, migrations.AddIndex, migrations.AddConstraint)


class FirstMigration(migrations.Migration):
    """Creates an app's tables in their finished form, and refuses any operation that does something else.

    Django would rebuild every related model class after each operation, which takes ten times as long.
    """

    def apply(self, project_state: Any, schema_editor: Any, collect_sql: bool = False) -> Any:
        names = [each.name_lower for each in self.operations if isinstance(each, migrations.CreateModel)]
        self._refuse_other_operations(names)
        apps = project_state.apps
        del project_state.apps
        self.mutate_state(project_state, preserve=False)
        apps.render_multiple([project_state.models[self.app_label, name] for name in names])
        project_state.apps = apps
        for name in names:
            schema_editor.create_model(apps.get_model(self.app_label, name))
        return project_state

    def _refuse_other_operations(self, created_models: list[str]) -> None:
        for operation in self.operations:
            # The exact type counts, since a subclass may do more in the database.
            if type(operation) is migrations.CreateModel:
                continue
            model = getattr(operation, "model_name_lower", None)
            if type(operation) not in _PART_OF_CREATING or model not in created_models:
                raise TypeError(
                    f"{self} would skip “{operation.describe()}”. Put that into an ordinary migration."
                )
