from django.conf import settings
from django.db import models

from zaehlwerk.customers.models import Customer
from zaehlwerk.documents.models import Document


class Login(models.Model):
    """Marks a user as a customer, who is never listed among the clerks."""

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE, related_name="portal_login")
    wants_notices = models.BooleanField("E-Mail bei neuer Post", default=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.user.email


class Access(models.Model):
    """Lets a login see all contracts of a customer. A login may have several, and so may a customer."""

    login = models.ForeignKey(Login, models.CASCADE, verbose_name="E-Mail", related_name="accesses")
    customer = models.ForeignKey(Customer, models.CASCADE, verbose_name="Kunde", related_name="accesses")
    since = models.DateField("Seit")
    opened = models.ManyToManyField(Document, related_name="+", editable=False)
    # The id of the newest letter that the login has been told about.
    noticed_up_to = models.BigIntegerField(default=0, editable=False)

    class Meta:
        verbose_name = "Portalzugang"
        verbose_name_plural = "Portalzugänge"
        constraints = [models.UniqueConstraint(fields=["login", "customer"], name="access_once")]

    def __str__(self) -> str:
        return str(self.login)


class Invitation(models.Model):
    """A secret that leads to an access: the code in a letter or, with an address, the link sent there."""

    customer = models.ForeignKey(Customer, models.CASCADE, related_name="invitations")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    email = models.EmailField("Link gesendet an", blank=True)
    valid_until = models.DateField("Gültig bis", db_index=True)

    class Meta:
        verbose_name = "Einladung ins Portal"
        verbose_name_plural = "Einladungen ins Portal"
        default_permissions = ()

    def __str__(self) -> str:
        return f"Einladung für {self.customer}"
