"""Why a debit fails, by ISO reason code, and what follows from that."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Cause:
    text: str
    retry: bool = False
    ours: bool = False
    """The customer does not pay for the supplier's or a bank's mistake."""


_TECHNICAL = Cause("Der Auftrag war fehlerhaft", retry=True, ours=True)
CAUSES = {
    "AM04": Cause("Das Konto war nicht gedeckt", retry=True),
    # German banks give this for a lack of funds, to protect their customers' data.
    "MS03": Cause("Ihre Bank hat keinen Grund genannt", retry=True),
    "AC01": Cause("Die IBAN ist falsch"),
    "AC04": Cause("Das Konto ist aufgelöst"),
    "AC06": Cause("Das Konto ist gesperrt"),
    "AG01": Cause("Das Konto lässt keine Lastschriften zu"),
    "SL01": Cause("Das Konto lässt diese Lastschrift nicht zu"),
    "MD01": Cause("Ihrer Bank liegt kein gültiges Mandat vor"),
    "MD06": Cause("Der Lastschrift wurde widersprochen"),
    "MS02": Cause("Der Lastschrift wurde widersprochen"),
    "MD07": Cause("Ihre Bank führt das Konto nicht mehr", ours=True),
    "AM05": Cause("Ihre Bank hielt die Lastschrift für doppelt", ours=True),
    **dict.fromkeys(("AG02", "BE05", "FF01", "FF05", "MD02", "RC01", "TM01"), _TECHNICAL),
    # The same order would fail again, so these are not retried.
    **dict.fromkeys(("BE04", "RR01", "RR02", "RR03"), Cause("Im Auftrag fehlten Angaben", ours=True)),
    **dict.fromkeys(("CNOR", "DNOR"), Cause("Eine der Banken nimmt am Verfahren nicht teil", ours=True)),
}
# Damages need a fault of the customer's (§ 280(1) BGB), and an unknown reason shows none.
UNKNOWN = Cause("Ihre Bank hat sie nicht eingelöst", ours=True)
STORNO = Cause("Die Bank hat die Buchung storniert", retry=True, ours=True)
