from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_migrate

# SKR 03: purpose, VAT rate, account and BU-Schlüssel. The key 40 switches an account's automatic VAT off,
# because Zählwerk posts the VAT that its bills show, to the cent.
STANDARD_ACCOUNTS = [
    ("receivables", None, 10000, ""),
    ("bank", None, 1360, ""),
    ("cash", None, 1000, ""),
    ("interest", None, 2650, ""),
    ("interest_paid", None, 2100, ""),
    ("deposits", None, 1732, ""),
    ("takeover", None, 9090, ""),
    ("vat", 19, 1776, ""),
    ("vat", 16, 1775, ""),
    ("vat", 7, 1771, ""),
    ("advances", 19, 1718, "40"),
    ("advances", 16, 1717, "40"),
    ("advances", 7, 1711, "40"),
    ("electricity", 19, 8400, "40"),
    ("electricity", 16, 8340, "40"),
    ("electricity", None, 8200, ""),
    ("gas", 19, 8401, "40"),
    ("gas", 16, 8341, "40"),
    ("gas", 7, 8300, "40"),
    ("gas", None, 8200, ""),
    ("fees", 19, 8402, "40"),
    ("fees", 16, 8342, "40"),
    ("fees", None, 2700, ""),
    ("write_offs", 19, 2406, "40"),
    ("write_offs", 16, 2405, "40"),
    ("write_offs", 7, 2401, "40"),
    ("write_offs", None, 2400, ""),
    ("goodwill", 19, 8720, "40"),
    ("goodwill", 16, 8723, "40"),
    ("goodwill", 7, 8710, "40"),
    ("goodwill", None, 8700, ""),
    ("charges", 19, 8403, "40"),
    ("charges", 16, 8343, "40"),
    ("charges", None, 2705, ""),
    ("unbilled", None, 1410, ""),
    ("vat_not_due", None, 1760, ""),
]


class AccountingConfig(AppConfig):
    name = "zaehlwerk.accounting"
    verbose_name = "Buchhaltung"

    def ready(self) -> None:
        post_migrate.connect(add_standard_accounts, sender=self)


def add_standard_accounts(apps: Any, using: str, **_: Any) -> None:
    try:
        accounts = apps.get_model("accounting", "Account").objects.using(using)
    except LookupError:
        return
    if not accounts.exists():
        accounts.bulk_create(
            accounts.model(purpose=purpose, vat_rate=rate or 0, number=number, tax_key=key)
            for purpose, rate, number, key in STANDARD_ACCOUNTS
        )
