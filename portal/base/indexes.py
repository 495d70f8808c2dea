from typing import Any

from django.db import models


class SubstringIndex(models.Index):
    """Serves `icontains` on each of its fields in PostgreSQL. SQLite has no such index."""

    def create_sql(self, model: Any, schema_editor: Any, using: str = "", **options: Any) -> Any:
        if schema_editor.connection.vendor != "postgresql":
            return super().create_sql(model, schema_editor, using, **options)
        quote = schema_editor.quote_name
        columns = (quote(model._meta.get_field(name).column) for name in self.fields)
        trigrams = ", ".join(f"upper({column}::text) gin_trgm_ops" for column in columns)
        return (
            f"CREATE EXTENSION IF NOT EXISTS pg_trgm; CREATE INDEX {quote(self.name)} "
            f"ON {quote(model._meta.db_table)} USING gin ({trigrams}) WITH (fastupdate = off)"
        )
