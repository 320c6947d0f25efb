from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db.models import Lookup
from django.db.models.lookups import In
from django.db.models.sql import Query


class Among(Lookup):
    """Filters like `__in`, but sends the ids as one value.

    Preparing 500 takes longer than the query itself.
    """

    lookup_name = "among"
    prepare_rhs = False

    def get_prep_lookup(self) -> Any:
        if isinstance(self.rhs, Query):
            return self.rhs
        return ",".join(str(int(pk)) for pk in self.rhs if pk is not None)

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        if isinstance(self.rhs, Query):
            return compiler.compile(In(self.lhs, self.rhs))
        if not self.rhs:
            raise EmptyResultSet
        column, params = self.process_lhs(compiler, connection)
        if connection.vendor == "postgresql":
            return f"{column} = ANY(%s::bigint[])", (*params, f"{{{self.rhs}}}")
        return f"{column} IN (SELECT value FROM json_each(%s))", (*params, f"[{self.rhs}]")
