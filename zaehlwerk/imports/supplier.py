"""supplier.toml: the supplier, its terms and its tariffs."""

import re
import tomllib
from datetime import date
from decimal import Decimal
from typing import Any, TypeVar

from django.db import models

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import MB, decode
from zaehlwerk.core.history import LOADED
from zaehlwerk.core.models import GridOperator, Supplier
from zaehlwerk.core.tables.resource import LoadResult
from zaehlwerk.core.vocabulary import Commodity
from zaehlwerk.imports.toml_section import Section
from zaehlwerk.tariffs.catalog import price_rule
from zaehlwerk.tariffs.components import only_adds_components
from zaehlwerk.tariffs.drafts import starts_as_draft
from zaehlwerk.tariffs.models import (
    Bonus,
    ComparisonGroup,
    Fee,
    FuelMix,
    Origin,
    Price,
    Tariff,
    TariffVersion,
    Terms,
)
from zaehlwerk.tariffs.models.disclosures import MixScope

MAX_BYTES = 2 * MB

M = TypeVar("M", bound=models.Model)

_COMPANY = ("name", "street", "postcode", "city", "register_court", "register_number")
_PRICE = (
    "name",
    "unit",
    "net",
    "included",
    "concession_fee",
    "register",
    "meter",
    "equipment",
    "from_kwh",
    "to_kwh",
    "above_kw",
)


def load_supplier(data: bytes, today: date) -> LoadResult:
    try:
        content = tomllib.loads(re.sub("\r\n?", "\n", decode(data)), parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        place = re.search(r"line (\d+), column (\d+)", str(error))
        where = f" in Zeile {place[1]}, Spalte {place[2]}" if place else ""
        raise Refusal(
            f"Die Datei ist{where} kein gültiges TOML ({error}). "
            "Texte stehen in geraden Anführungszeichen, Zahlen haben einen Dezimalpunkt."
        ) from None
    return SupplierFile(content).load()


class SupplierFile:
    """Adds and updates what the file names, and deletes nothing that it leaves out."""

    def __init__(self, content: dict[str, Any]) -> None:
        self.problems: list[str] = []
        self.root = Section("", content, self.problems)
        self.records: list[dict[str, Any]] = []
        self.report = LoadResult(
            self.records, {"section": "Abschnitt", "name": "Eintrag", "change": "Ergebnis"}
        )

    def load(self) -> LoadResult:
        self._supplier()
        self._comparison(self.root.section("comparison"))
        for code, section in self.root.section("terms").sections():
            self._terms(code, section)
        for code, section in self.root.section("tariffs").sections():
            self._tariff(code, section)
        for year, section in self.root.section("fuel_mix").sections():
            self._fuel_mix(year, section)
        self.root.finish()
        if self.problems:
            raise Refusal(
                "\n".join(["Die Datei ist fehlerhaft. Es wurde nichts gespeichert.", *self.problems])
            )
        return self.report

    def _save(self, section: Section, row: M, problems_before: int, *, checked: bool = False) -> M | None:
        """Saves the row if it is sound and differs from what is stored."""
        section.finish()
        if len(self.problems) == problems_before and not checked:
            section.check(row)
        if len(self.problems) > problems_before:
            return None
        stored = type(row)._default_manager.filter(pk=row.pk).first()
        change = "neu" if stored is None else "unverändert" if _values(stored) == _values(row) else "geändert"
        if change != "unverändert":
            row._change_reason = LOADED  # type: ignore[attr-defined]
            row.save()
        self.report.counts[change] += 1
        self.records.append({"section": section.path, "name": str(row), "change": change, **_values(row)})
        return row

    def _supplier(self) -> None:
        supplier = Supplier.objects.first() or Supplier()
        before = len(self.problems)
        if "grid_operator" in self.root or supplier._state.adding:
            section = self.root.section("grid_operator")
            operator = section.fill(GridOperator(), "code", *_COMPANY, "email", "cut_cost", "restore_cost")
            operator.pk = _pk(GridOperator, code=operator.code)
            operator._state.adding = operator.pk is None
            if self._save(section, operator, before):
                supplier.grid_operator = operator
        for name, fields in (
            ("help", ("social_welfare", "debt_advice")),
            ("review", ("min_factor", "max_factor", "max_balance_eur")),
            ("privacy", ("retention_years",)),
            ("portal", ("portal_url", "colour", "installment_below", "installment_above", "terms_url")),
            ("imprint", ("representatives", "regulator", "privacy_officer", "privacy_authority")),
            ("dunning", ("grace_days", "minimum_eur", "deadline_days", "interval_days")),
        ):
            if name in self.root:
                section = self.root.section(name)
                section.fill(supplier, *fields)
                section.finish()
        given = "supplier" in self.root or supplier._state.adding
        section = self.root.section("supplier")
        if given:
            section.fill(
                supplier, *_COMPANY, "state", "vat_id", "email", "phone", "website", "iban", "creditor_id"
            )
            section.fill(supplier, "postal_days", "vat_method")
        self._save(section, supplier, before)

    def _comparison(self, comparison: Section) -> None:
        for commodity in Commodity:
            groups = comparison.section(commodity)
            for name, kwh in groups.pairs():
                before, group = len(self.problems), _row(ComparisonGroup, commodity=commodity, name=name)
                groups.put(group, "name", name, name)
                groups.put(group, "annual_kwh", name, kwh)
                self._save(groups, group, before)
        comparison.finish()

    def _terms(self, code: str, section: Section) -> None:
        before, fees = len(self.problems), section.section("fees")
        terms = section.fill(
            _row(Terms, code=code), "day_basis", "installments", "due_day", "default_interest"
        )
        section.put(terms, "code", "", code)
        if self._save(section, terms, before):
            for kind, details in fees.sections():
                before, fee = len(self.problems), _row(Fee, terms=terms, kind=kind)
                details.put(fee, "kind", "", kind)
                self._save(details, details.fill(fee, "net", "vat"), before)

    def _tariff(self, code: str, section: Section) -> None:
        before, tariff = len(self.problems), _row(Tariff, code=code)
        was = {name: getattr(tariff, name, None) for name in Tariff.FIXED_ONCE_IN_USE}
        section.put(tariff, "code", "", code)
        section.fill(
            tariff,
            "name",
            "commodity",
            "supply",
            "weighting",
            "levies",
            *(name for group in Tariff.GROUPS.values() for name in group),
        )
        if "notice" in section:
            notice = section.section("notice")
            notice.put(tariff, "notice_weeks", "weeks", notice.take("weeks", 0))
            notice.put(tariff, "notice_months", "months", notice.take("months", 0))
            notice.finish()
        terms_code = section.take("terms", "")
        if terms := Terms.objects.filter(code=str(terms_code)).first():
            tariff.terms = terms
        else:
            section.object_to(
                "terms", f"Die Bedingungen „{terms_code}“ gibt es nicht, oder sie sind fehlerhaft."
            )
        for name, value in was.items():
            if tariff.in_use and value != getattr(tariff, name):
                section.object_to(name, "Das lässt sich nicht mehr ändern, weil der Tarif Verträge hat.")
        versions, bonuses = section.listed("versions"), section.listed("bonuses")
        if self._save(section, tariff, before):
            for details in bonuses:
                before = len(self.problems)
                bonus = details.fill(
                    Bonus(tariff=tariff),
                    "name",
                    "kind",
                    "gross",
                    "days",
                    "months",
                    "new_customers_only",
                    "gap_months",
                )
                bonus.pk = _pk(Bonus, tariff=tariff, name=bonus.name)
                bonus._state.adding = bonus.pk is None
                self._save(details, bonus, before)
            seen: set[date] = set()
            for version in versions:
                self._version(tariff, version, seen)

    def _version(self, tariff: Tariff, section: Section, seen: set[date]) -> None:
        before = len(self.problems)
        given = section.fill(TariffVersion(), "valid_from", "storage_levy_passed_on")
        prices = []
        for details in section.listed("prices"):
            sound = len(self.problems)
            prices.append(details.fill(Price(), *_PRICE))
            details.finish()
            if len(self.problems) == sound:
                details.check(prices[-1])
        if not prices:
            section.object_to("prices", "Ein Preisstand braucht mindestens einen Preis.")
        if given.valid_from in seen:
            section.object_to("valid_from", "Für diesen Tag gibt es schon einen Preisstand.")
        seen.add(given.valid_from)
        if len(self.problems) > before:
            return

        version = _row(TariffVersion, tariff=tariff, valid_from=given.valid_from)
        version.storage_levy_passed_on = given.storage_levy_passed_on
        stored = list(version.prices.all()) if version.pk else []
        differs = list(map(price_rule, stored)) != list(map(price_rule, prices))
        if version.pk is None:
            version.is_draft = starts_as_draft(tariff)
        elif differs and version.is_binding and not only_adds_components(stored, prices):
            section.object_to(
                "prices",
                f"Die Preise ab {german.day(version.valid_from)} gelten schon für Verträge und bleiben, "
                "wie sie sind. "
                "Bitte einen neuen Preisstand anfügen.",
            )
        if self._save(section, version, before) is None:
            return
        if version.is_draft:
            self.report.notes.append(
                f"{version} ist ein Entwurf und wird erst abgerechnet, wenn er im Browser veröffentlicht ist."
            )
        if differs:
            for price in stored:
                price.delete()
        for price in prices if differs else stored:
            price.version = version
            self._save(section, price, len(self.problems), checked=True)

    def _fuel_mix(self, year: str, section: Section) -> None:
        if not re.fullmatch("20[0-9][0-9]", year):
            section.object_to("", "Erwartet wird eine Jahreszahl.")
            return
        origins = section.section("origin")
        for scope in (MixScope.SUPPLIER, MixScope.RESIDUAL, MixScope.GERMANY):
            if scope in section or scope is not MixScope.RESIDUAL:
                mix = self._mix(section.section(scope), year=int(year), scope=scope, tariff=None)
                if mix and scope is MixScope.SUPPLIER:
                    self._origins(mix, origins)
        for code, product in section.section("products").sections():
            if tariff := Tariff.objects.filter(code=code).first():
                self._mix(product, year=int(year), scope=MixScope.PRODUCT, tariff=tariff)
            else:
                product.object_to("", "Diesen Tarif gibt es nicht, oder er ist fehlerhaft.")
        section.finish()

    def _mix(self, section: Section, **identity: Any) -> FuelMix | None:
        before = len(self.problems)
        return self._save(
            section, section.fill(_row(FuelMix, **identity), *FuelMix.SOURCES, "co2_g", "waste_g"), before
        )

    def _origins(self, mix: FuelMix, section: Section) -> None:
        shares = section.pairs()
        if shares:
            # The countries make up one whole, so the file's list replaces the stored one.
            mix.origins.exclude(country__in=dict(shares)).delete()
        for country, percent in shares:
            before, origin = len(self.problems), _row(Origin, mix=mix, country=country)
            section.put(origin, "country", country, country)
            section.put(origin, "percent", country, percent)
            self._save(section, origin, before)


def _row(model: type[M], **identity: Any) -> M:
    return model._default_manager.filter(**identity).first() or model(**identity)


def _pk(model: type[models.Model], **identity: Any) -> int | None:
    return _row(model, **identity).pk


def _values(row: models.Model) -> dict[str, Any]:
    fields = [
        field
        for field in row._meta.concrete_fields
        if not (field.primary_key or field.name.endswith("_currency") or isinstance(field, models.FileField))
    ]
    values = {field.attname: getattr(row, field.attname) for field in fields}
    return {name: getattr(value, "amount", value) for name, value in values.items()}
