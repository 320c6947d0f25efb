from zaehlwerk.core.vocabulary import Term


class EntryKind(Term):
    INSTALLMENT = "installment", "Abschlag"
    INVOICE = "invoice", "Rechnung"
    CANCELLATION = "cancellation", "Storno"
    BONUS = "bonus", "Bonus"
    FEE = "fee", "Pauschale"
    INTEREST = "interest", "Zinsen"
    DEPOSIT = "deposit", "Sicherheit"
    PAYMENT = "payment", "Zahlung"
    CASH = "cash", "Barzahlung"
    RETURN = "return", "Rückbuchung"
    REFUND = "refund", "Auszahlung"
    REVERSAL = "reversal", "Rücknahme"
    WAIVER = "waiver", "Erlass"
    WRITE_OFF = "write_off", "Ausbuchung"
    TRANSFER = "transfer", "Umbuchung"
    OPENING_CREDIT = "credit", "Guthaben aus dem Altsystem"
    CREDIT_NOTE = "credit_note", "Gutschrift"
    GOODWILL = "goodwill", "Kulanz"
    CHARGE = "charge", "Sonstige Leistung"


PAYMENTS = (EntryKind.PAYMENT, EntryKind.CASH)
# § 367 BGB sets these apart from the principal.
ANCILLARY = (EntryKind.FEE, EntryKind.CHARGE, EntryKind.INTEREST)


class ArrangementKind(Term):
    DEFERRAL = "deferral", "Stundung"
    PLAN = "plan", "Ratenplan"
    AVOIDANCE = "avoidance", "Abwendungsvereinbarung"


class ObjectionKind(Term):
    """What § 41f(3) EnWG leaves out of the arrears."""

    DISPUTE = "dispute", "Schlüssig beanstandet"
    PRICE_RISE = "price_rise", "Streitige Preiserhöhung"
    ARBITRATION = "arbitration", "Bei der Schlichtungsstelle"
    METER_TEST = "meter_test", "Nachprüfung des Zählers"
