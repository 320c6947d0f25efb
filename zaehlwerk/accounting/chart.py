"""Checks the account numbers against the Sachkontenlänge, by which DATEV tells kinds of accounts apart."""

from zaehlwerk.accounting.models import Account, Client, Purpose


def length_problems() -> list[str]:
    """Says which accounts DATEV would misread."""
    client = Client.objects.first()
    if client is None:
        return []
    accounts, problems = list(Account.objects.order_by("number")), []
    misfits = dict.fromkeys(str(each.number) for each in accounts if not each.fits(client.account_length))
    if misfits:
        problems.append(
            f"Diese Konten passen nicht zur Sachkontenlänge {client.account_length}: {', '.join(misfits)}. "
            f"{client.length_rule} Bitte die „Sachkonten“ oder den „DATEV-Mandanten“ berichtigen."
        )
    debtors = {each.number for each in accounts if each.purpose == Purpose.RECEIVABLES}
    problems += [
        f"Das Konto {each.number} ist zugleich der Sammeldebitor und „{each.get_purpose_display()}“."
        for each in accounts
        if each.number in debtors and each.purpose != Purpose.RECEIVABLES
    ]
    return problems
