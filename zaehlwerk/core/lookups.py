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

    def __init__(self, lhs: Any, rhs: Any) -> None:
        ids = rhs if isinstance(rhs, Query) else ",".join(str(int(pk)) for pk in rhs if pk is not None)
        super().__init__(lhs, ids)

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        if isinstance(self.rhs, Query):
            return compiler.compile(In(self.lhs, self.rhs))
        if not self.rhs:
            raise EmptyResultSet
        column, params = self.process_lhs(compiler, connection)
        if connection.vendor == "postgresql":
            return f"{column} = ANY(%s::bigint[])", (*params, f"{{{self.rhs}}}")
        return f"{column} IN (SELECT value FROM json_each(%s))", (*params, f"[{self.rhs}]")
