"""Every job on an account, as the page groups them."""

from zaehlwerk.backoffice import corrections
from zaehlwerk.backoffice.account import bank, billing, contract, money, move, privacy, service
from zaehlwerk.backoffice.account.action import AccountAction

GROUPS: dict[str, list[type[AccountAction]]] = {
    "Abrechnung": [billing.EnterReading, billing.ChangeInstallment, corrections.CorrectBill],
    "Vertrag": [
        move.Relocate,
        contract.Terminate,
        contract.ChangeTariff,
        contract.Withdraw,
        contract.TakeBackNotice,
        contract.SwitchProof,
        contract.ObjectToTerms,
    ],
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
    "Anliegen": [
        service.Complaint,
        service.MeterTest,
        service.Visit,
        service.Penalty,
        privacy.Disclose,
        privacy.StopAdvertising,
        privacy.Erase,
    ],
}
