from zaehlwerk.core.vocabulary import Term


class EntryKind(Term):
    INSTALLMENT = "installment", "Abschlag"
    INVOICE = "invoice", "Rechnung"
    FEE = "fee", "Pauschale"
    INTEREST = "interest", "Zinsen"
    PAYMENT = "payment", "Zahlung"
