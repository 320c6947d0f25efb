"""Every job on an account, as the page groups them."""

from zaehlwerk.backoffice import corrections, free_letters, vacancies
from zaehlwerk.backoffice.account import (
    adjustments,
    bank,
    billing,
    contract,
    death,
    dunning,
    enforcement,
    filing,
    grid_orders,
    meters,
    money,
    move,
    notes,
    old_items,
    people,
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
        meters.ExchangeMeter,
        meters.PutMixUpRight,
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
        vacancies.SupplyOwner,
    ],
    "Personen": [
        people.AddPartner,
        people.AddRecipient,
        people.AddPayer,
        people.EndParty,
        death.ReportDeath,
        death.SettleEstate,
        people.Merge,
    ],
    "Konto": [
        money.TakeCash,
        money.Statement,
        money.ChargeFee,
        adjustments.ChargeOnce,
        adjustments.GrantGoodwill,
        money.Waive,
        money.Refund,
        money.Transfer,
        money.WriteOff,
        money.Undo,
    ],
    "Mahnwesen": [dunning.AddBlock, dunning.Spread, dunning.Contest, enforcement.RecordRestoration],
    "Bank": [bank.GrantMandate, bank.RevokeMandate, bank.ResumeMandate, bank.SetPayoutAccount],
    "Post": [free_letters.WriteLetter, filing.FileAway, filing.RemoveFiled],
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
# The account page shows these as buttons, and all jobs in its menus.
COMMON: list[type[AccountAction]] = [
    billing.EnterReading,
    billing.ChangeInstallment,
    bank.GrantMandate,
    move.Relocate,
    notes.WriteNote,
]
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
        enforcement.RecordRestoration,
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
