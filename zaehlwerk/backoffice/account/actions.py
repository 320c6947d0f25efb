"""Every job on an account, as the page groups them."""

from zaehlwerk.backoffice.account import billing
from zaehlwerk.backoffice.account.action import AccountAction

GROUPS: dict[str, list[type[AccountAction]]] = {
    "Abrechnung": [billing.EnterReading, billing.ChangeInstallment],
}
