"""Bank files as German banks write them, made from the transactions that they are to hold.

An entry is a Transaction, or a list of them for a batch booking with its details. A Transaction with a
`batch_size` is a batch booking without details. The closing balance adds up unless one is given.
"""

import csv
import zipfile
from datetime import date
from decimal import Decimal
from io import BytesIO, StringIO
from xml.sax.saxutils import escape

from zaehlwerk.payments.statements.contents import Transaction

ACCOUNT = "DE02120300000000202051"
PAYER = "DE89370400440532013000"
DAY = date(2025, 3, 3)
OPENING = Decimal("1000.00")

_MESSAGES = {
    "052": ("BkToCstmrAcctRpt", "Rpt"),
    "053": ("BkToCstmrStmt", "Stmt"),
    "054": ("BkToCstmrDbtCdtNtfctn", "Ntfctn"),
}
_TEXT_KEYS = {"AC01": "901", "AC04": "902", "AC06": "903", "AM04": "906", "MD01": "909", "MD06": "912"}


def transfer(amount="130.00", **fields):
    """A customer's transfer, or with a negative amount one to a customer."""
    usual = {"date": DAY, "value_date": fields.get("date", DAY), "name": "Jörg Müller", "iban": PAYER}
    usual |= {"purpose": "Abschlag März", "text": "GUTSCHRIFT" if Decimal(amount) > 0 else "UEBERWEISUNG"}
    return Transaction(amount=Decimal(amount), **usual | fields)


def returned_debit(original="130.00", charges="3.00", reason="AM04", **fields):
    usual = {
        "end_to_end_id": "E2E-1",
        "mandate_reference": "M-1",
        "text": "LS RUECKBELASTUNG",
        "is_return": True,
        "return_reason": reason,
        "charges": Decimal(charges),
    }
    return transfer(-Decimal(original) - Decimal(charges), **usual | fields)


def batch_total(amount, size, batch_id="", **fields):
    usual = {"name": "", "iban": "", "purpose": "", "text": "SAMMLER"}
    return transfer(amount, batch_size=size, batch_id=batch_id, **usual | fields)


def camt(entries, *, kind="053", version=8, account=ACCOUNT, opening=OPENING, closing=None, pending=()):
    message, statement = _MESSAGES[kind]
    days = [_singles(entry)[0].date for entry in entries] or [DAY]
    created = f"<CreDtTm>{max(days)}T22:00:00</CreDtTm>"
    balances = _camt_balance("PRCD" if version == 2 else "OPBD", opening, min(days))
    balances += _camt_balance("CLBD", _closing(entries, opening, closing), max(days))
    return "\n".join(
        [
            '<?xml version="1.0" encoding="UTF-8"?>',
            f'<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.{kind}.001.{version:02}"><{message}>',
            f"<GrpHdr><MsgId>{kind}-{max(days)}</MsgId>{created}</GrpHdr>",
            f"<{statement}><Id>{max(days)}</Id>{created}",
            f"<Acct><Id><IBAN>{account}</IBAN></Id><Ccy>EUR</Ccy></Acct>",
            "" if kind == "054" else balances,
            *(_camt_entry(entry, "BOOK", version, account) for entry in entries),
            *(_camt_entry(entry, "PDNG", version, account) for entry in pending),
            f"</{statement}></{message}></Document>\n",
        ]
    )


def mt940(entries, *, account=ACCOUNT, opening=OPENING, closing=None):
    """MT940 has no details, so a list becomes its total."""
    bookings = [_as_total(entry) for entry in entries]
    days = [booking.date for booking in bookings] or [DAY]
    lines = [":20:STARTUMS", f":25:{account}", ":28C:1/1", f":60F:{_mt940_balance(opening, min(days))}"]
    for booking in bookings:
        lines += _mt940_entry(booking)
    lines += [f":62F:{_mt940_balance(_closing(entries, opening, closing), max(days))}", "-", ""]
    return "\r\n".join(lines)


def sparkasse_csv(entries, *, account=ACCOUNT, pending=()):
    """CSV-CAMT, newest first."""
    header = (
        "Auftragskonto;Buchungstag;Valutadatum;Buchungstext;Verwendungszweck;Glaeubiger ID;Mandatsreferenz;"
        "Kundenreferenz (End-to-End);Sammlerreferenz;Lastschrift Ursprungsbetrag;"
        "Auslagenersatz Ruecklastschrift;Beguenstigter/Zahlungspflichtiger;Kontonummer/IBAN;"
        "BIC (SWIFT-Code);Betrag;Waehrung;Info"
    )
    rows = []
    for status, group in (("Umsatz gebucht", entries), ("Umsatz vorgemerkt", pending)):
        for item in map(_as_total, group):
            returned = (
                [_comma(_original(item)), _comma(item.charges)] if _is_returned_debit(item) else ["", ""]
            )
            rows.append([
                account, f"{item.date:%d.%m.%y}", f"{_valued(item):%d.%m.%y}", item.text,
                f"{item.return_reason} {item.purpose}".strip(), "", item.mandate_reference,
                item.end_to_end_id, item.batch_id, *returned, item.name, item.iban, "",
                _comma(item.amount), "EUR", status,
            ])  # fmt: skip
    return _csv(header, rows[::-1], csv.QUOTE_ALL)


def volksbank_csv(entries, *, account=ACCOUNT, opening=OPENING):
    """The layout since 2022, newest first."""
    header = (
        "Bezeichnung Auftragskonto;IBAN Auftragskonto;BIC Auftragskonto;Bankname Auftragskonto;Buchungstag;"
        "Valutadatum;Name Zahlungsbeteiligter;IBAN Zahlungsbeteiligter;BIC (SWIFT-Code) Zahlungsbeteiligter;"
        "Buchungstext;Verwendungszweck;Betrag;Waehrung;Saldo nach Buchung;Bemerkung;Gekennzeichneter Umsatz;"
        "Glaeubiger ID;Mandatsreferenz"
    )
    rows, balance = [], opening
    for item in map(_as_total, entries):
        balance += item.amount
        purpose = item.purpose + (f" EREF: {item.end_to_end_id}" if item.end_to_end_id else "")
        if _is_returned_debit(item):
            purpose = (
                f"Retoure SEPA Lastschrift vom {item.date:%d.%m.%Y}, Rueckgabegrund: {item.return_reason} "
                f"SVWZ: {purpose} ORG.BETR.: {_comma(_original(item))} EUR"
            )
        rows.append([
            "Geschäftskonto", account, "GENODEF1XXX", "Volksbank eG", f"{item.date:%d.%m.%Y}",
            f"{_valued(item):%d.%m.%Y}", item.name, item.iban, "", item.text, purpose, _comma(item.amount),
            "EUR", _comma(balance), "", "", "", item.mandate_reference,
        ])  # fmt: skip
    return _csv(header, rows[::-1], csv.QUOTE_MINIMAL)


def zipped(files):
    """From names and their text or bytes."""
    buffer = BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def _singles(entry):
    return entry if isinstance(entry, list) else [entry]


def _as_total(entry):
    if not isinstance(entry, list):
        return entry
    first = entry[0]
    shared = {name: getattr(first, name) for name in ("date", "value_date", "bank_reference", "is_return")}
    return batch_total(sum(single.amount for single in entry), len(entry), first.batch_id, **shared)


def _closing(entries, opening, closing):
    return opening + sum(_as_total(entry).amount for entry in entries) if closing is None else closing


def _valued(item):
    return item.value_date or item.date


def _is_returned_debit(item):
    return item.is_return and item.amount < 0


def _original(item):
    return abs(item.amount + item.charges)


def _comma(amount):
    return f"{amount:.2f}".replace(".", ",")


def _gvc(item):
    if item.is_return:
        return "109" if item.amount < 0 else "159"
    if item.batch_size:
        return "192" if item.amount > 0 else "191"
    if item.mandate_reference:
        return "171" if item.amount > 0 else "105"
    return "166" if item.amount > 0 else "116"


def _csv(header, rows, quoting):
    text = StringIO()
    csv.writer(text, delimiter=";", quoting=quoting).writerows([header.split(";"), *rows])
    return text.getvalue()


def _element(path, content):
    """Nothing for empty content, which must already be escaped."""
    for name in reversed(path.split("/")):
        content = content and f"<{name}>{content}</{name}>"
    return content


def _euros(amount):
    return f'<Amt Ccy="EUR">{abs(amount):.2f}</Amt>'


def _signed(amount):
    return _euros(amount) + _element("CdtDbtInd", "DBIT" if amount < 0 else "CRDT")


def _camt_balance(code, amount, day):
    return f"<Bal>{_element('Tp/CdOrPrtry/Cd', code)}{_signed(amount)}<Dt><Dt>{day}</Dt></Dt></Bal>"


def _camt_entry(entry, status, version, account):
    total = _as_total(entry)
    batch = ""
    if total.batch_size:
        batch = f"<Btch>{_element('PmtInfId', total.batch_id)}<NbOfTxs>{total.batch_size}</NbOfTxs></Btch>"
    details = "".join(_camt_detail(item, version, account) for item in _singles(entry) if not item.batch_size)
    return (
        f"<Ntry>{_signed(total.amount)}{_element('RvslInd', 'true' if total.is_reversal else '')}"
        f"{_element('Sts/Cd' if version >= 7 else 'Sts', status)}"
        f"<BookgDt><Dt>{total.date}</Dt></BookgDt><ValDt><Dt>{_valued(total)}</Dt></ValDt>"
        f"{_element('AcctSvcrRef', escape(total.bank_reference))}{_camt_code(total)}"
        f"<NtryDtls>{batch}{details}</NtryDtls>"
        f"{_element('AddtlNtryInf', escape(_singles(entry)[0].text))}</Ntry>"
    )


def _camt_code(item):
    kind = "NRTI" if item.is_return else "NTRF"
    return f"<BkTxCd><Prtry><Cd>{kind}+{_gvc(item)}+9310</Cd><Issr>DK</Issr></Prtry></BkTxCd>"


def _camt_detail(item, version, account):
    references = (
        _element("PmtInfId", escape(item.batch_id))
        + _element("EndToEndId", escape(item.end_to_end_id) or "NOTPROVIDED")
        + _element("MndtId", escape(item.mandate_reference))
    )
    instructed = _element("InstdAmt", _euros(_original(item))) if item.charges else ""
    amounts = _element("AmtDtls", instructed + _element("TxAmt", _euros(item.amount)))
    charges = ""
    if item.charges and version == 2:
        charges = _element("Chrgs", _euros(item.charges))
    elif item.charges:
        charges = _element("Chrgs/Rcrd", _euros(item.charges) + "<ChrgInclInd>true</ChrgInclInd>")
    other, own = (item.name, item.iban), ("Stadtwerke Musterstadt", account)
    is_debtor = (item.amount > 0) != (item.is_return or item.is_reversal)
    parties = "".join(
        _element(f"{role}/Pty/Nm" if version >= 7 else f"{role}/Nm", escape(name))
        + _element(f"{role}Acct/Id/IBAN", iban)
        for role, (name, iban) in zip(
            ("Dbtr", "Cdtr"), (other, own) if is_debtor else (own, other), strict=True
        )
    )
    return (
        f"<TxDtls><Refs>{references}</Refs>{_signed(item.amount) if version > 2 else ''}{amounts}"
        f"{_camt_code(item)}{charges}<RltdPties>{parties}</RltdPties>"
        f"{_element('RmtInf/Ustrd', escape(item.purpose))}{_element('RtrInf/Rsn/Cd', item.return_reason)}"
        "</TxDtls>"
    )


def _mt940_balance(amount, day):
    return f"{'D' if amount < 0 else 'C'}{day:%y%m%d}EUR{_comma(abs(amount))}"


def _pieces(text, width):
    return [text[start : start + width] for start in range(0, len(text), width)]


def _mt940_entry(item):
    marks = ("RC", "RD") if item.is_reversal else ("D", "C")
    line = (
        f":61:{_valued(item):%y%m%d}{item.date:%m%d}{marks[item.amount > 0]}R{_comma(abs(item.amount))}"
        f"{'NRTI' if item.is_return else 'NTRF'}NONREF{item.bank_reference and '//'}{item.bank_reference}"
    )
    reason = "" if item.return_reason in _TEXT_KEYS else item.return_reason
    tagged = {
        "EREF+": item.end_to_end_id,
        "KREF+": item.batch_id,
        "MREF+": item.mandate_reference,
        "OAMT+": _comma(_original(item)) if item.charges else "",
        "SVWZ+": f"{reason} {item.purpose}".strip(),
        "MTLG:": f"Datei mit {item.batch_size} Zahlungen" if item.batch_size else "",
    }
    purpose = [piece for tag, text in tagged.items() if text for piece in _pieces(tag + text, 27)]
    subfields = {
        0: item.text,
        **dict(zip([*range(20, 30), *range(60, 64)], purpose, strict=False)),
        31: item.iban,
        32: item.name[:27],
        33: item.name[27:54],
        34: _TEXT_KEYS.get(item.return_reason),
    }
    details = "".join(f"?{key:02}{text}" for key, text in sorted(subfields.items()) if text)
    return [line, ":86:" + "\r\n".join(_pieces(_gvc(item) + details, 65))]
