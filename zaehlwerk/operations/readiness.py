"""Lists what lawful bills and letters need from an installation, and which of it is still missing."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.contrib.auth.models import User
from django.db.models import Exists, Min, OuterRef, Q, QuerySet
from django.db.models.functions import Coalesce

from zaehlwerk.accounting.chart import length_problems
from zaehlwerk.accounting.models import Client
from zaehlwerk.billing.disclosures import Disclosures, lacking_components
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german
from zaehlwerk.core.models import Supplier
from zaehlwerk.core.period import DAY
from zaehlwerk.core.vocabulary import Commodity, Supply
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.metering.models import Reading
from zaehlwerk.reports.takeover.balances import against_contracts_table
from zaehlwerk.tariffs.catalog import load_rates, price_list
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.tariffs.rates import codes_on_a_bill

NAMED = 5


@dataclass(frozen=True, slots=True)
class Requirement:
    subject: str
    lack: str
    """What is missing, or an empty text."""
    route: str
    """Where a clerk supplies it."""
    argument: int | None = None
    holds_bills: bool = False


def requirements(today: date) -> list[Requirement]:
    supplier = Supplier.objects.select_related("grid_operator").first()
    if supplier is None:
        return [
            Requirement(
                "Versorger", "Es ist keiner eingerichtet.", "admin:core_supplier_changelist", holds_bills=True
            )
        ]
    return [*_prices(today), *_disclosures(today), *_supplier(supplier), *_contracts(today), *_office()]


def _prices(today: date) -> Iterator[Requirement]:
    unbilled = Contract.objects.unfinished().order_by().values_list("tariff")
    since = dict(unbilled.annotate(day=Min(Coalesce("billed_until", "supply_start"))))
    tariffs = Tariff.objects.prefetch_related("versions__prices")
    if not tariffs:
        yield Requirement("Tarife", "Es gibt keinen.", "admin:tariffs_tariff_add", holds_bills=True)
    for tariff in tariffs:
        versions = [each for each in tariff.versions.all() if not each.is_draft]
        first_day = min(since.get(tariff.pk, today), today)
        # A guarantee may hold prices that the tariff has long replaced.
        guaranteed = tariff.contracts.unfinished().aggregate(day=Min("guaranteed_prices_of"))["day"]
        begun = [each for each in versions if each.valid_from <= min(first_day + DAY, guaranteed or date.max)]
        lacks = [
            (each, names)
            for each in versions[max(len(begun) - 1, 0) :]
            if (names := lacking_components(price_list(each)))
        ]
        subject = f"Preise von „{tariff}“ mit Netzentgelt und Konzessionsabgabe (§ 40 Abs. 3 EnWG)"
        if not versions:
            yield Requirement(
                subject, "Der Tarif hat keine Preise.", "admin:tariffs_tariff_change", tariff.pk, True
            )
        elif not lacks:
            yield Requirement(subject, "", "admin:tariffs_tariff_change", tariff.pk, True)
        for version, names in lacks:
            lack = f"Ab dem {german.day(version.valid_from)} fehlt: {', '.join(names)}."
            yield Requirement(subject, lack, "backoffice:price_component", version.pk, True)


def _disclosures(today: date) -> Iterator[Requirement]:
    disclosures, rates = Disclosures(today), load_rates()
    sold = sorted(map(Commodity, Tariff.objects.order_by().values_list("commodity", flat=True).distinct()))
    if Commodity.ELECTRICITY in sold:
        lack = f"Für {disclosures.year} fehlt der Unternehmensmix oder der für Deutschland."
        yield Requirement(
            "Stromkennzeichnung (§ 42 EnWG)",
            "" if disclosures.has_fuel_mix else lack,
            "admin:tariffs_fuelmix_changelist",
            holds_bills=True,
        )
    for commodity in sold:
        yield Requirement(
            f"Vergleichshaushalte für {commodity.label} (§ 40 Abs. 2 Nr. 8 EnWG)",
            ""
            if commodity in disclosures.compared_commodities
            else "Es ist keine Vergleichsgruppe eingetragen.",
            "admin:tariffs_comparisongroup_changelist",
            holds_bills=True,
        )
    codes = dict.fromkeys(code for commodity in sold for code in codes_on_a_bill(commodity))
    unknown = [code.label for code in codes if rates.is_provisional(code, today)]
    lack = f"Für heute fehlt: {', '.join(unknown)}." if unknown else ""
    yield Requirement(
        "Steuern und Umlagen (§ 40 Abs. 3 EnWG)", lack, "backoffice:year_rates", holds_bills=True
    )


def _supplier(supplier: Supplier) -> Iterator[Requirement]:
    def empty(*names: str) -> str:
        fields: list[Any] = [Supplier._meta.get_field(name) for name in names if not getattr(supplier, name)]
        return f"Es fehlt: {', '.join(str(each.verbose_name) for each in fields)}." if fields else ""

    route = "admin:core_supplier_changelist"
    if Tariff.objects.filter(supply=Supply.BASIC).exists():
        yield Requirement(
            "Hilfen, die eine Sperrandrohung nennt (§§ 41f, 41g EnWG)",
            empty("social_welfare", "debt_advice"),
            route,
        )
    yield Requirement("Impressum des Portals (§ 5 DDG)", empty("representatives", "regulator"), route)
    yield Requirement(
        "Datenschutzhinweise (Art. 13 DSGVO)", empty("privacy_officer", "privacy_authority"), route
    )
    yield Requirement("Vertragsbedingungen vor der Bestellung (§ 305 Abs. 2 BGB)", empty("terms_url"), route)
    operator = supplier.grid_operator
    yield Requirement(
        "Schneller Weg für Sperr- und Entsperraufträge",
        "" if operator.email else "Der Netzbetreiber hat keine E-Mail-Adresse; die Aufträge gehen per Post.",
        "admin:core_gridoperator_change",
        operator.pk,
    )


def _contracts(today: date) -> Iterator[Requirement]:
    running, route = (
        Contract.objects.unfinished().filter(supply_start__lte=today),
        "admin:contracts_contract_changelist",
    )
    earlier = Reading.objects.filter(
        register__meter__supply_point=OuterRef("supply_point"),
        date__lte=Coalesce(OuterRef("billed_until"), OuterRef("supply_start")),
    )
    unread = running.filter(~Exists(earlier), takeover__isnull=False, bills=None)
    yield Requirement(
        "Anfangsstände",
        _some(unread, "Es fehlt der Stand zu Beginn des Zeitraums"),
        "backoffice:upload",
        holds_bills=True,
    )
    gas = running.filter(supply_point__commodity=Commodity.GAS)
    if gas.exists():
        no_number = Q(supply_point__state_number=None, supply_point__state_numbers=None)
        lack = _some(
            gas.filter(no_number | Q(supply_point__calorific_district="")).distinct(),
            "Es fehlt eines von beiden",
        )
        yield Requirement("Zustandszahl und Brennwertbezirk, soweit sie nicht per MSCONS kommen", lack, route)
    current = Mandate.objects.filter(revoked_on=None, suspended_on=None, signed_on__lte=today)
    lapsed = running.filter(mandates__in=current.exclude(pk__in=Mandate.objects.usable_on(today)))
    yield Requirement(
        "Gültige Mandate",
        _some(lapsed, "Das Mandat ist nach 36 Monaten verfallen"),
        "admin:mandates_mandate_changelist",
    )
    differing = Contract.objects.filter(
        number__in=[each.contract for each in against_contracts_table()[:NAMED]]
    )
    lack = (
        "Die offenen Posten ergeben nicht den Saldo des Altsystems, etwa bei "
        f"{', '.join(map(str, differing))}."
        if differing
        else ""
    )
    yield Requirement("Salden der Übernahme", lack, "backoffice:reconcile")


def _some(contracts: QuerySet[Contract], text: str) -> str:
    if not (count := contracts.count()):
        return ""
    named = ", ".join(contracts.values_list("number", flat=True)[:NAMED])
    return (
        f"{text} bei {german.count(count, 'Vertrag', 'Verträgen')}: {named}{' …' if count > NAMED else '.'}"
    )


def _office() -> Iterator[Requirement]:
    lack = " ".join(length_problems()) if Client.objects.exists() else "Berater- und Mandantennummer fehlen."
    yield Requirement("DATEV-Mandant und Sachkonten", lack, "admin:accounting_client_changelist")
    is_alone = User.objects.filter(is_staff=True, is_active=True).count() < 2
    lack = "Manche Auszahlung braucht eine zweite Person, und es gibt keine." if is_alone else ""
    yield Requirement("Zwei Benutzer", lack, "admin:auth_user_changelist")
