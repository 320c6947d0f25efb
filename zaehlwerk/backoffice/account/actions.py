"""Every job on an account, as the page groups them."""

from zaehlwerk.backoffice import corrections
from zaehlwerk.backoffice.account import (
    bank,
    billing,
    contract,
    dunning,
    enforcement,
    grid_orders,
    money,
    move,
    notes,
    old_items,
    portal,
    privacy,
    service,
    simulation,
    takeover,
)
from zaehlwerk.backoffice.account.action import AccountAction

GROUPS: dict[str, list[type[AccountAction]]] = {
    "Abrechnung": [
        billing.EnterReading,
        portal.CheckReading,
        billing.ChangeInstallment,
        simulation.SimulateBill,
        corrections.CorrectBill,
    ],
    "Vertrag": [
        move.Relocate,
        contract.Terminate,
        contract.ChangeTariff,
        contract.Withdraw,
        contract.TakeBackNotice,
        contract.SwitchProof,
        contract.ObjectToTerms,
        contract.ChangeInterval,
        contract.CorrectContract,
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
    "Mahnwesen": [dunning.AddBlock, dunning.Spread, dunning.Contest],
    "Bank": [bank.GrantMandate, bank.RevokeMandate, bank.ResumeMandate, bank.SetPayoutAccount],
    "Anliegen": [
        notes.WriteNote,
        service.Complaint,
        service.MeterTest,
        service.Visit,
        service.Penalty,
        portal.SendActivationCode,
        portal.RevokeAccess,
        privacy.Disclose,
        privacy.StopAdvertising,
        privacy.Erase,
    ],
    "Altsystem": [
        takeover.CorrectTakeover,
        old_items.CorrectItem,
        old_items.CorrectRates,
        takeover.CreditEstimate,
        takeover.RemoveContract,
    ],
}
CASE_GROUPS: dict[str, list[type[AccountAction]]] = {
    "Schutz": [
        dunning.AddBlock,
        dunning.LiftBlock,
        dunning.Contest,
        dunning.SettleObjection,
        dunning.Consent,
        dunning.ReturnedMail,
    ],
    "Vereinbaren": [dunning.RequestOffer, dunning.Accept, dunning.Pause, dunning.Spread, money.Waive],
    "Sperre": [
        enforcement.Approve,
        enforcement.RecordDisconnection,
        enforcement.Lift,
        enforcement.Theft,
        grid_orders.PassOnGridOrder,
    ],
    "Weitere Mittel": [
        enforcement.Attempt,
        enforcement.Prepayment,
        enforcement.EndPrepayment,
        enforcement.DemandSecurity,
        enforcement.ReleaseSecurity,
        enforcement.TerminateForDefault,
        enforcement.HandOver,
    ],
}
ALL = list(
    dict.fromkeys(action for groups in (GROUPS, CASE_GROUPS) for group in groups.values() for action in group)
)
