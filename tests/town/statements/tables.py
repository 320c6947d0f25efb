"""The CSV downloads of Sparkassen and Volksbanken, newest booking first."""

import csv
from io import StringIO

from tests.town import german
from tests.town.statements.entries import ACCOUNT
from tests.town.world.booking import Kind

_SPARKASSE = (
    "Auftragskonto;Buchungstag;Valutadatum;Buchungstext;Verwendungszweck;Glaeubiger ID;Mandatsreferenz;"
    "Kundenreferenz (End-to-End);Sammlerreferenz;Lastschrift Ursprungsbetrag;Auslagenersatz Ruecklastschrift;"
    "Beguenstigter/Zahlungspflichtiger;Kontonummer/IBAN;BIC (SWIFT-Code);Betrag;Waehrung;Info"
)
_VOLKSBANK = (
    "Bezeichnung Auftragskonto;IBAN Auftragskonto;BIC Auftragskonto;Bankname Auftragskonto;Buchungstag;"
    "Valutadatum;Name Zahlungsbeteiligter;IBAN Zahlungsbeteiligter;BIC (SWIFT-Code) Zahlungsbeteiligter;"
    "Buchungstext;Verwendungszweck;Betrag;Waehrung;Saldo nach Buchung;Bemerkung;Gekennzeichneter Umsatz;"
    "Glaeubiger ID;Mandatsreferenz"
)


def sparkasse(statement, *, saved_by_excel=False):
    """Excel widens the years, drops the cents of whole euros and rounds long numbers."""
    rows, day = [], "%d.%m.%Y" if saved_by_excel else "%d.%m.%y"
    for entry in statement.entries:
        first, amount = entry.first, german.amount(entry.amount)
        row = {
            "Auftragskonto": ACCOUNT,
            "Buchungstag": f"{first.day:{day}}",
            "Valutadatum": f"{first.value_day:{day}}",
            "Buchungstext": entry.code[1],
            "Betrag": amount.removesuffix(",00") if saved_by_excel else amount,
            "Waehrung": "EUR",
            "Info": "Umsatz gebucht",
        }
        if first.batch:
            row |= {"Sammlerreferenz": first.batch, "Verwendungszweck": f"ANZAHL {len(entry.bookings)}"}
        else:
            reference = first.end_to_end_id
            if saved_by_excel and reference.isdecimal():
                reference = f"{int(reference):.5E}".replace(".", ",")
            row |= {
                "Verwendungszweck": f"{first.reason} {first.purpose}".strip(),
                "Mandatsreferenz": first.mandate,
                "Kundenreferenz (End-to-End)": reference,
                "Beguenstigter/Zahlungspflichtiger": first.name,
                "Kontonummer/IBAN": first.iban,
            }
        if first.charges:
            row["Lastschrift Ursprungsbetrag"] = german.amount(-first.amount - first.charges)
            row["Auslagenersatz Ruecklastschrift"] = german.amount(first.charges)
        rows.append(row)
    return _table(_SPARKASSE, rows).encode("cp1252", "replace")


def volksbank(statement):
    rows, balance = [], statement.opening
    for entry in statement.entries:
        first, balance = entry.first, balance + entry.amount
        row = {
            "IBAN Auftragskonto": ACCOUNT,
            "Buchungstag": german.day(first.day),
            "Valutadatum": german.day(first.value_day),
            "Buchungstext": entry.code[1],
            "Verwendungszweck": f"Datei mit {len(entry.bookings)} Zahlungen KREF: {first.batch}",
            "Betrag": german.amount(entry.amount),
            "Waehrung": "EUR",
            "Saldo nach Buchung": german.amount(balance),
        }
        if not first.batch:
            purpose = f"{first.purpose} EREF: {first.end_to_end_id}" if first.end_to_end_id else first.purpose
            if first.kind is Kind.RETURN and first.amount < 0:
                purpose = (
                    f"Retoure SEPA Lastschrift vom {german.day(first.day)}, Rueckgabegrund: {first.reason} "
                    f"SVWZ: {purpose} ORG.BETR.: {german.amount(-first.amount - first.charges)} EUR"
                )
            row |= {
                "Name Zahlungsbeteiligter": first.name,
                "IBAN Zahlungsbeteiligter": first.iban,
                "Verwendungszweck": purpose,
                "Mandatsreferenz": first.mandate,
            }
        rows.append(row)
    return _table(_VOLKSBANK, rows).encode("utf-8-sig")


def _table(header, rows):
    text = StringIO()
    writer = csv.DictWriter(text, header.split(";"), delimiter=";")
    writer.writeheader()
    writer.writerows(reversed(rows))
    return text.getvalue()
