from typing import Any

from django.db import migrations


class FirstMigration(migrations.Migration):
    """Creates an app's tables in their finished form. Its operations may touch only the models it creates.

    Django would rebuild every related model class after each operation, which takes ten times as long.
    """

    def apply(self, project_state: Any, schema_editor: Any, collect_sql: bool = False) -> Any:
        apps = project_state.apps
        del project_state.apps
        self.mutate_state(project_state, preserve=False)
        names = [each.name_lower for each in self.operations if isinstance(each, migrations.CreateModel)]
        apps.render_multiple([project_state.models[self.app_label, name] for name in names])
        project_state.apps = apps
        for name in names:
            schema_editor.create_model(apps.get_model(self.app_label, name))
        return project_state
