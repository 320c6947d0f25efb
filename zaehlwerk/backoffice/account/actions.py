"""Every job on an account, as the page groups them."""

from zaehlwerk.backoffice.account import bank, billing, money
from zaehlwerk.backoffice.account.action import AccountAction

GROUPS: dict[str, list[type[AccountAction]]] = {
    "Abrechnung": [billing.EnterReading, billing.ChangeInstallment],
    "Konto": [
        money.TakeCash,
        money.Statement,
        money.ChargeFee,
        money.Waive,
        money.Refund,
        money.Transfer,
        money.WriteOff,
        money.Undo,
    ],
    "Bank": [bank.GrantMandate, bank.RevokeMandate, bank.ResumeMandate, bank.SetPayoutAccount],
}
