"""camt.052, camt.053 and camt.054, in the versions 02 and 08."""

from xml.sax.saxutils import escape

from tests.town.statements.entries import ACCOUNT
from tests.town.world.booking import Kind

_MESSAGES = {
    "052": ("BkToCstmrAcctRpt", "Rpt"),
    "053": ("BkToCstmrStmt", "Stmt"),
    "054": ("BkToCstmrDbtCdtNtfctn", "Ntfctn"),
}


def write(statement, kind="053", version=8, *, with_details=True, is_terse=False):
    """`with_details` itemises batch bookings. A terse report lacks the IBAN and reference of transfers."""
    message, report = _MESSAGES[kind]
    created = f"<CreDtTm>{statement.last_day}T22:00:00</CreDtTm>"
    balances = _balance("OPBD", statement.opening, statement.first_day)
    balances += _balance("CLBD", statement.closing, statement.last_day)
    entries = "\n".join(_entry(entry, version, with_details, is_terse) for entry in statement.entries)
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.{kind}.001.{version:02}"><{message}>'
        f"<GrpHdr><MsgId>{kind}-{statement.last_day}</MsgId>{created}</GrpHdr>"
        f"<{report}><Id>{statement.last_day}</Id>{created}"
        f"<Acct><Id><IBAN>{ACCOUNT}</IBAN></Id><Ccy>EUR</Ccy></Acct>"
        f"{'' if kind == '054' else balances}\n{entries}</{report}></{message}></Document>"
    ).encode()


def _element(path, content):
    for name in reversed(path.split("/")):
        content = content and f"<{name}>{content}</{name}>"
    return content


def _euros(amount):
    return f'<Amt Ccy="EUR">{abs(amount):.2f}</Amt>'


def _signed(amount):
    return _euros(amount) + _element("CdtDbtInd", "DBIT" if amount < 0 else "CRDT")


def _balance(code, amount, day):
    return f"<Bal>{_element('Tp/CdOrPrtry/Cd', code)}{_signed(amount)}<Dt><Dt>{day}</Dt></Dt></Bal>"


def _entry(entry, version, with_details, is_terse):
    first, (code, word) = entry.first, entry.code
    batch = (
        first.batch
        and f"<Btch><PmtInfId>{first.batch}</PmtInfId><NbOfTxs>{len(entry.bookings)}</NbOfTxs></Btch>"
    )
    itemised = entry.bookings if with_details or not first.batch else []
    return (
        f"<Ntry>{_signed(entry.amount)}{'<RvslInd>true</RvslInd>' if first.kind is Kind.REVERSAL else ''}"
        f"{_element('Sts/Cd' if version == 8 else 'Sts', 'BOOK')}"
        f"<BookgDt><Dt>{first.day}</Dt></BookgDt><ValDt><Dt>{first.value_day}</Dt></ValDt>"
        f"<AcctSvcrRef>{first.reference}</AcctSvcrRef>"
        f"<BkTxCd><Prtry><Cd>{'NRTI' if first.kind is Kind.RETURN else 'NTRF'}+{code}+9310</Cd>"
        "<Issr>DK</Issr></Prtry></BkTxCd>"
        f"<NtryDtls>{batch}{''.join(_detail(each, version, is_terse) for each in itemised)}</NtryDtls>"
        f"<AddtlNtryInf>{word}</AddtlNtryInf></Ntry>"
    )


def _detail(booking, version, is_terse):
    is_bare = is_terse and booking.kind is Kind.TRANSFER
    references = (
        _element("PmtInfId", booking.batch)
        + _element("EndToEndId", "" if is_bare else booking.end_to_end_id or "NOTPROVIDED")
        + _element("MndtId", booking.mandate)
    )
    instructed = charges = ""
    if booking.charges:
        instructed = _element("InstdAmt", _euros(booking.amount + booking.charges))
        charges = _element("Chrgs/Rcrd" if version == 8 else "Chrgs", _euros(booking.charges))
    other, own = (booking.name, "" if is_bare else booking.iban), ("Stadtwerke Musterstadt GmbH", ACCOUNT)
    is_debtor = (booking.amount > 0) != (booking.kind in (Kind.RETURN, Kind.REVERSAL))
    parties = "".join(
        _element(f"{role}/Pty/Nm" if version == 8 else f"{role}/Nm", escape(name))
        + _element(f"{role}Acct/Id/IBAN", iban)
        for role, (name, iban) in zip(
            ("Dbtr", "Cdtr"), (other, own) if is_debtor else (own, other), strict=True
        )
    )
    return (
        f"<TxDtls>{_element('Refs', references)}{_signed(booking.amount) if version == 8 else ''}"
        f"<AmtDtls>{instructed}<TxAmt>{_euros(booking.amount)}</TxAmt></AmtDtls>{charges}"
        f"<RltdPties>{parties}</RltdPties>{_element('RmtInf/Ustrd', escape(booking.purpose))}"
        f"{_element('RtrInf/Rsn/Cd', booking.reason)}</TxDtls>"
    )
