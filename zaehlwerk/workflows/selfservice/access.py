"""Who gets into the portal: whoever reads the customer's post, or the mailbox that is on file."""

import secrets
from datetime import date, timedelta
from hashlib import sha256
from textwrap import wrap

from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import get_random_string

from zaehlwerk.contracts.events import record
from zaehlwerk.contracts.models import Contract, Party
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY
from zaehlwerk.customers.models import Customer
from zaehlwerk.documents.models import Document, LetterKind
from zaehlwerk.selfservice.models import Access, Invitation, Login
from zaehlwerk.workflows.letter_contents import ActivationLetter

# Without the signs that are mistaken for one another; twelve of them are 59 bits.
ALPHABET, CODE_LENGTH = "ABCDEFGHJKMNPQRSTUVWXYZ23456789", 12
CODE_VALIDITY = timedelta(days=60)
LETTER_INTERVAL = timedelta(days=14)


def _digest(secret: str) -> str:
    return sha256(secret.encode()).hexdigest()


def _invite(customer: Customer, secret: str, email: str, until: date, today: date) -> None:
    Invitation.objects.filter(valid_until__lt=today).delete()
    Invitation.objects.create(customer=customer, digest=_digest(secret), email=email, valid_until=until)


def _named(number: str) -> QuerySet[Customer]:
    spellings = {number, number.upper()}
    by_contract = list(Contract.objects.filter(number__in=spellings).values_list("customer", flat=True))
    by_number = list(Customer.objects.with_number(*spellings).values_list("pk", flat=True))
    return Customer.objects.current().filter(pk__in=[*by_contract, *by_number], died_on=None)


@transaction.atomic
def send_code(contract_id: int, today: date) -> Document:
    """Sends an activation code, always by post. An earlier code stops working."""
    contract, supplier = Contract.objects.locked(contract_id), Supplier.current()
    if contract.customer.died_on:
        raise Refusal("Der Kunde ist verstorben. Bitte zuerst den Nachlass regeln.")
    if not _is_reached_by_post(contract, today):
        raise Refusal("Der Brief ginge an die alte Wohnung. Bitte zuerst die neue Anschrift erfassen.")
    code, until = get_random_string(CODE_LENGTH, ALPHABET), today + CODE_VALIDITY
    contract.customer.invitations.filter(email="").delete()
    _invite(contract.customer, code, "", until, today)
    content = ActivationLetter(
        code="-".join(wrap(code, 4)), until=until, link=f"{supplier.portal_address}/zugang/code/"
    )
    letter = content.write("Ihr Code für das Kundenportal", contract, supplier, today)
    letter.by_post = True
    letter.save()
    record(contract, today, "Ein Aktivierungscode für das Portal geht per Post hinaus.")
    return letter


def _is_reached_by_post(contract: Contract, today: date) -> bool:
    """Tells whether a letter would reach the customer.

    After the end of supply, somebody else may be emptying the letterbox at the Verbrauchsstelle.
    """
    home, point = contract.customer, contract.supply_point
    elsewhere = home.street and (home.street, home.house_number) != (point.street, point.house_number)
    return bool(elsewhere) or (contract.supply_end or today) >= today


def ask_for_code(number: str, postcode: str, today: date) -> None:
    """Says nothing about whether a letter goes out, and sends at most one a fortnight."""
    for contract in Contract.objects.filter(customer__in=_named(number)).with_parties().order_by("-pk"):
        if postcode in (contract.customer.postcode, contract.supply_point.postcode) and _is_reached_by_post(
            contract, today
        ):
            recent = Document.objects.filter(kind=LetterKind.ACTIVATION, date__gt=today - LETTER_INTERVAL)
            if not recent.filter(contract__customer=contract.customer).exists():
                send_code(contract.pk, today)
            return


def customer_with_address(number: str, email: str) -> Customer | None:
    """Finds the customer, or a partner or recipient of post, who knows only the contract's number."""
    parties = Party.objects.with_insight(timezone.localdate()).filter(
        contract__number__in={number, number.upper()}
    )
    others = Customer.objects.current().filter(pk__in=parties.values("person"), died_on=None)
    return _named(number).filter(email__iexact=email).first() or others.filter(email__iexact=email).first()


def customer_with_code(code: str, today: date) -> Customer:
    secret = "".join(filter(str.isalnum, code.upper()))
    found = Invitation.objects.filter(digest=_digest(secret), email="", valid_until__gte=today).first()
    if found is None:
        raise Refusal("Dieser Code stimmt nicht, ist abgelaufen oder wurde schon benutzt.")
    return found.customer


def link_secret(customer: Customer, email: str, today: date) -> str:
    secret = secrets.token_urlsafe(24)
    _invite(customer, secret, email.lower(), today + DAY, today)
    return secret


def invitation_for(secret: str, today: date) -> Invitation | None:
    return Invitation.objects.filter(digest=_digest(secret), valid_until__gte=today).exclude(email="").first()


def login_with(email: str) -> Login | None:
    return Login.objects.filter(user__email=email.lower()).select_related("user").first()


@transaction.atomic
def take_up(invitation: Invitation, password: str | None, today: date) -> Login:
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise Refusal("Dieser Link wurde schon benutzt.")
    return grant(invitation.customer, invitation.email, password, today)


@transaction.atomic
def grant(customer: Customer, email: str, password: str | None, today: date) -> Login:
    """Gives an address access to a customer.

    The address is taken as proved. A login that it has already keeps its password.
    """
    login = login_with(email) or _new_login(email.lower(), password)
    customer.invitations.all().delete()
    _, is_new = Access.objects.get_or_create(login=login, customer=customer, defaults={"since": today})
    if not customer.email:
        customer.email = login.user.email
        customer.save()
    if is_new:
        for contract in customer.contracts.all():
            record(contract, today, f"Zugang zum Portal für {login} eingerichtet, als {login.user}.")
    return login


def _new_login(email: str, password: str | None) -> Login:
    user = User.objects.create_user(f"Portal-{get_random_string(10, ALPHABET)}", email, password)
    EmailAddress.objects.create(user=user, email=email, primary=True, verified=True)
    return Login.objects.create(user=user)


@transaction.atomic
def change_address(login: Login, email: str, today: date) -> None:
    """Changes a login's address, and that of the letters that went to the old one."""
    user, email = login.user, email.lower()
    if EmailAddress.objects.filter(email=email).exclude(user=user).exists():
        raise Refusal("Zu dieser Adresse gibt es schon einen Zugang.")
    for customer in Customer.objects.filter(accesses__login=login, email__iexact=user.email):
        customer.email = email
        customer.save()
        customer.invitations.exclude(email="").delete()
        for contract in customer.contracts.all():
            record(contract, today, f"Die E-Mail-Adresse ist jetzt {email}.")
    EmailAddress.objects.filter(user=user).update(email=email)
    user.email = email
    user.save()


@transaction.atomic
def revoke(accesses: QuerySet[Access]) -> set[str]:
    """Returns the addresses of the logins that this leaves with nothing, and that are therefore emptied.

    Their users stay, nameless, because lines of a contract's history point to them.
    """
    login_ids = list(accesses.values_list("login", flat=True))
    Invitation.objects.filter(customer__in=accesses.values("customer")).delete()
    accesses.delete()
    addresses = set()
    for user in User.objects.filter(portal_login__in=login_ids, portal_login__accesses=None):
        addresses.add(user.email)
        for model in (EmailAddress, Authenticator):
            model.objects.filter(user=user).delete()
        user.email, user.is_active, user.last_login = "", False, None
        user.set_unusable_password()
        user.save()
    return addresses
