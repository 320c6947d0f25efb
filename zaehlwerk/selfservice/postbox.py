"""Which letters a customer may see, and telling them about new ones."""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet

from zaehlwerk.contracts.models import Contract
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.documents.models import Document
from zaehlwerk.documents.models.letters import DocumentQuerySet
from zaehlwerk.selfservice import mail
from zaehlwerk.selfservice.models import Access


def letters_of(contract: Contract) -> DocumentQuerySet:
    orders = list(contract.customer.orders.filter(contract=contract))
    own = Document.objects.filter(Q(contract=contract) | Q(order__in=orders))
    return own.in_postbox().order_by("-date", "-pk")


def unread(contract: Contract, access: Access) -> QuerySet[Document]:
    return letters_of(contract).filter(date__gte=access.since).exclude(pk__in=access.opened.all())


def _sent() -> QuerySet[Document]:
    return Document.objects.in_postbox().exclude(sent_on=None)


def with_news(today: date) -> QuerySet[Access]:
    news = _sent().filter(
        contract__customer=OuterRef("customer"), pk__gt=OuterRef("noticed_up_to"), date__gte=OuterRef("since")
    )
    return Access.objects.filter(Exists(news))


def send_notices(access_ids: Collection[int], today: date) -> Outcome:
    """Queues a notice of new post for each login. It names no subject: a Mahnung is a private matter."""
    outcome, supplier = Outcome(), Supplier.current()
    for pk in access_ids:
        with transaction.atomic():
            if (access := Access.objects.select_for_update().filter(pk=pk).first()) is None:
                continue
            news = _sent().filter(
                contract__customer=access.customer_id, pk__gt=access.noticed_up_to, date__gte=access.since
            )
            ids, user = list(news.values_list("pk", flat=True)), access.login.user
            count = news.exclude(sent_to__iexact=user.email).exclude(pk__in=access.opened.all()).count()
            if count and access.login.wants_notices:
                link = f"{supplier.portal_address}/portal/"
                mail.send("postbox", user.email, is_urgent=False, count=count, link=link)
                outcome.counts["Hinweise auf die Postbox"] += 1
            access.noticed_up_to = max(ids, default=access.noticed_up_to)
            access.save()
    return outcome
