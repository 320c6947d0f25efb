"""Makes a variable that a letter prints, but does not have, an error."""

from django.template.base import FilterExpression, Variable, VariableDoesNotExist

_resolve = FilterExpression.resolve


class UndefinedVariableError(Exception):
    pass


def resolve_strictly(expression, context, ignore_failures=False):
    """Stands in for `FilterExpression.resolve`. An `if` or a `for` may still ask for what is not there."""
    name = context.template_name or ""
    if name.startswith("letters/") and not ignore_failures and isinstance(expression.var, Variable):
        try:
            expression.var.resolve(context)
        except VariableDoesNotExist:
            raise UndefinedVariableError(f"{name} prints {expression.token}") from None
    return _resolve(expression, context, ignore_failures)
