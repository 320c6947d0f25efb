from zaehlwerk.takeovers.models.accounts import OldBill, OldItem, OldKind, OldPlan
from zaehlwerk.takeovers.models.loads import Load, LoadKind
from zaehlwerk.takeovers.models.names import ColumnName, TariffCode

__all__ = ["ColumnName", "Load", "LoadKind", "OldBill", "OldItem", "OldKind", "OldPlan", "TariffCode"]
