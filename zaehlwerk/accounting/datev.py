"""A journal as a DATEV Buchungsstapel: EXTF 700, format version 13."""

from collections.abc import Callable, Iterable
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from zaehlwerk.accounting.chart import length_problems
from zaehlwerk.accounting.journal import Journal, Posting, Topic
from zaehlwerk.accounting.models import AUTOMATIC_OFF, Account, Client, Purpose
from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.period import Period

COLUMNS = [
    "Umsatz (ohne Soll/Haben-Kz)", "Soll/Haben-Kennzeichen", "WKZ Umsatz", "Kurs", "Basis-Umsatz",
    "WKZ Basis-Umsatz", "Konto", "Gegenkonto (ohne BU-Schlüssel)", "BU-Schlüssel", "Belegdatum",
    "Belegfeld 1",
    "Belegfeld 2", "Skonto", "Buchungstext", "Postensperre", "Diverse Adressnummer", "Geschäftspartnerbank",
    "Sachverhalt", "Zinssperre", "Beleglink",
    *(f"Beleginfo - {part} {n}" for n in range(1, 9) for part in ("Art", "Inhalt")),
    "KOST1 - Kostenstelle", "KOST2 - Kostenstelle", "Kost-Menge", "EU-Land u. UStID (Bestimmung)",
    "EU-Steuersatz (Bestimmung)", "Abw. Versteuerungsart", "Sachverhalt L+L", "Funktionsergänzung L+L",
    "BU 49 Hauptfunktionstyp", "BU 49 Hauptfunktionsnummer", "BU 49 Funktionsergänzung",
    *(f"Zusatzinformation{part} {n}" for n in range(1, 21) for part in (" - Art", "- Inhalt")),
    "Stück", "Gewicht", "Zahlweise", "Forderungsart", "Veranlagungsjahr", "Zugeordnete Fälligkeit",
    "Skontotyp",
    "Auftragsnummer", "Buchungstyp", "USt-Schlüssel (Anzahlungen)", "EU-Land (Anzahlungen)",
    "Sachverhalt L+L (Anzahlungen)", "EU-Steuersatz (Anzahlungen)", "Erlöskonto (Anzahlungen)", "Herkunft-Kz",
    "Buchungs GUID", "KOST-Datum", "SEPA-Mandatsreferenz", "Skontosperre", "Gesellschaftername",
    "Beteiligtennummer", "Identifikationsnummer", "Zeichnernummer", "Postensperre bis",
    "Bezeichnung SoBil-Sachverhalt", "Kennzeichen SoBil-Buchung", "Festschreibung", "Leistungsdatum",
    "Datum Zuord. Steuerperiode", "Fälligkeit", "Generalumkehr (GU)", "Steuersatz", "Land",
    "Abrechnungsreferenz", "BVV-Position", "EU-Land u. UStID (Ursprung)", "EU-Steuersatz (Ursprung)",
    "Abw. Skontokonto",
]  # fmt: skip


class Row(NamedTuple):
    """A posting. A positive amount debits `account`."""

    day: date
    text: str
    account: int
    other_account: int
    tax_key: str
    amount: Decimal
    supplied_on: date | None = None


def load_accounts() -> Callable[[Purpose, Decimal], Account]:
    """Returns a function that finds the Sachkonto for a purpose and a VAT rate."""
    accounts = {(each.purpose, each.vat_rate): each for each in Account.objects.all()}

    def account(purpose: Purpose, rate: Decimal) -> Account:
        if (purpose, rate) not in accounts:
            raise Refusal(
                f"Unter „Sachkonten“ fehlt „{purpose.label}“ zu {german.number(rate)} % Umsatzsteuer."
            )
        return accounts[purpose, rate]

    return account


def _client() -> Client:
    client = Client.objects.first()
    if client is None:
        raise Refusal("Bitte zuerst unter „DATEV-Mandant“ die Berater- und die Mandantennummer eintragen.")
    return client


def write(journal: Journal, now: datetime) -> bytes:
    is_gross = _client().posts_gross and not journal.was_closed_earlier
    if not journal.was_closed_earlier and (problems := length_problems()):
        raise Refusal("\n".join(problems))
    account, rows = load_accounts(), []
    for posting, amount in journal.gross_postings if is_gross else journal.postings:
        other = account(posting.purpose, posting.vat_rate)
        # An opening balance is net even so, since the old system has declared its VAT.
        is_automatic = is_gross and other.tax_key == AUTOMATIC_OFF and posting.topic is not Topic.OPENING
        row = Row(
            day=posting.day,
            text=_text(posting),
            account=account(Purpose.RECEIVABLES, Decimal(0)).number,
            other_account=other.number,
            tax_key="" if is_automatic else other.tax_key,
            amount=amount,
            supplied_on=posting.supplied_on,
        )
        rows.append(row)
    return write_rows(rows, journal.month, f"Energie {german.month(journal.month.start)}", now)


def write_rows(rows: Iterable[Row], period: Period, title: str, now: datetime) -> bytes:
    lines = [_header(_client(), period, title, now), ";".join(COLUMNS), *map(_line, rows)]
    return "".join(f"{line}\r\n" for line in lines).encode("cp1252")


def _line(row: Row) -> str:
    cells = {
        "Umsatz (ohne Soll/Haben-Kz)": f"{abs(row.amount):.2f}".replace(".", ","),
        "Soll/Haben-Kennzeichen": '"S"' if row.amount > 0 else '"H"',
        "Konto": str(row.account),
        "Gegenkonto (ohne BU-Schlüssel)": str(row.other_account),
        "BU-Schlüssel": f'"{row.tax_key}"',
        "Belegdatum": f"{row.day:%d%m}",
        "Belegfeld 1": f'"ZW{row.day:%Y%m%d}"',
        "Buchungstext": f'"{row.text}"',
        "Festschreibung": "0",
    }
    if row.supplied_on:
        cells["Leistungsdatum"] = f"{row.supplied_on:%d%m%Y}"
        # DATEV requires this beside a Leistungsdatum. It keeps a late bill out of a closed month.
        cells["Datum Zuord. Steuerperiode"] = f"{row.day:%d%m%Y}"
    return ";".join(cells.get(column, "") for column in COLUMNS)


def _text(posting: Posting) -> str:
    prefix = "USt. " if posting.purpose is Purpose.VAT else ""
    rate = f" {german.number(posting.vat_rate)} %" if posting.vat_rate else ""
    return f"{prefix}{posting.topic.label}{rate}"


def _header(client: Client, month: Period, title: str, now: datetime) -> str:
    year = month.start.year if month.start.month >= client.first_month else month.start.year - 1
    year_start = date(year, client.first_month, 1)
    return (
        f'"EXTF";700;21;"Buchungsstapel";13;{now:%Y%m%d%H%M%S}000;;"ZW";"Zaehlwerk";"";'
        f"{client.adviser_number};{client.number};{year_start:%Y%m%d};{client.account_length};"
        f"{month.start:%Y%m%d};{month.end:%Y%m%d};"
        f'"{title}";"";1;0;0;"EUR";;"";;;"";;;"";""'
    )
