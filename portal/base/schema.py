"""Migration operations. Released migrations use them, so what they do must never change."""

from collections.abc import Iterator

from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations import CreateModel
from django.db.migrations.operations.base import Operation
from django.db.migrations.state import ProjectState
from django.db.models import Model


class CreateTogether(Operation):
    """Creates models, with the fields and constraints added to them, in one step.

    Django rebuilds every related model after each operation, which is nine tenths of the time
    that a new database takes.
    """

    def __init__(self, operations: list[Operation]) -> None:
        self.operations = operations
        self.names = [each.name_lower for each in operations if isinstance(each, CreateModel)]

    def describe(self) -> str:
        return f"Create models {', '.join(self.names)}"

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        built = vars(state).pop("apps", None)
        for operation in self.operations:
            operation.state_forwards(app_label, state)
        if built is not None:
            built.render_multiple([state.models[app_label, name] for name in self.names])
            vars(state)["apps"] = built

    def database_forwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        for model in self._models(app_label, to_state):
            schema_editor.create_model(model)

    def database_backwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        for model in self._models(app_label, from_state):
            schema_editor.delete_model(model)

    def _models(self, app_label: str, state: ProjectState) -> Iterator[type[Model]]:
        return (state.apps.get_model(app_label, name) for name in self.names)
