"""The contract terms of a tariff that are neither prices nor fees."""

from typing import Any

from django.core.validators import MaxValueValidator
from django.db import models

from zaehlwerk.core.vocabulary import Term

_AS_THE_LAW = "Leer: wie im Gesetz für Haushaltskunden. Für diese gilt nur, was milder ist."


class MoveRule(Term):
    ENDS = "ends", "Der Vertrag endet"
    CONTINUES = "continues", "Er geht mit, wenn wir dort liefern können"
    CONTINUES_IN_GRID = "continues-in-grid", "Er geht im selben Netzgebiet mit"


class CutCosts(Term):
    FEE = "fee", "Die Pauschale"
    OPERATOR = "operator", "Die Kosten des Netzbetreibers"
    BOTH = "both", "Beides"


def count(label: str, default: int | None, most: int, help_text: str = "") -> Any:
    """Returns a field for a whole number. Without a default, it may be left empty."""
    given: dict[str, Any] = {"null": True, "blank": True} if default is None else {"default": default}
    return models.PositiveIntegerField(
        label, validators=[MaxValueValidator(most)], help_text=help_text, **given
    )


def switch(label: str, default: bool = False, help_text: str = "") -> Any:
    return models.BooleanField(label, default=default, help_text=help_text)


class ContractRules(models.Model):
    GROUPS = {
        "Laufzeit und Umzug": (
            "first_term_months", "renewal_months", "move_rule", "move_notice_weeks", "calendar_year",
        ),
        "Grenzen": (
            "max_kwh", "max_kw", "over_limit_weeks", "low_voltage_only", "online_only", "max_lead_months",
            "credit_check", "no_debts", "needs_interruptible", "closed",
        ),
        "Preisänderung": (
            "guarantee_months", "guarantee_excepts_levies", "reprice_after_months", "change_weeks",
            "change_on_first", "change_by_letter", "announce_levies", "review_months",
        ),
        "Änderung der Bedingungen": ("terms_weeks", "terms_on_first", "terms_by_silence"),
        "Zahlungsverzug": (
            "threat_with_reminder", "threat_weeks", "cut_notice_workdays", "cut_minimum_eur",
            "cut_installments", "cut_costs", "informs_welfare", "plan_max_months", "prepayment_max_months",
            "prepayment_ends_months", "termination_after_days",
        ),
    }  # fmt: skip

    first_term_months = count("Erstlaufzeit (Monate)", 0, 120, "0: keine.")
    renewal_months = count("Verlängerung (Monate)", 0, 120, "0: unbefristet.")
    notice_weeks = count("Kündigungsfrist (Wochen)", 2, 52)
    notice_months = count("Kündigungsfrist (Monate)", 0, 12)
    move_rule = models.CharField(
        "Bei einem Umzug", max_length=20, choices=MoveRule.choices, default=MoveRule.ENDS.value
    )
    move_notice_weeks = count("Frist beim Umzug (Wochen)", 2, 52)
    calendar_year = switch("Abrechnung zum 31. Dezember", help_text="Sonst zwölf Monate nach Lieferbeginn.")

    max_kwh = count("Höchstens kWh im Jahr", None, 100_000_000)
    max_kw = count("Höchstens kW", None, 99_999)
    over_limit_weeks = count(
        "Kündigung über den Grenzen (Wochen)", None, 52, "Zum Monatsende. Leer: kein solches Recht."
    )
    low_voltage_only = switch("Nur Niederspannung oder Niederdruck")
    online_only = switch("Nur mit Post per E-Mail")
    max_lead_months = count("Lieferbeginn höchstens (Monate voraus)", None, 120)
    credit_check = switch("Bonitätsprüfung vor der Annahme")
    no_debts = switch("Nur ohne Zahlungsrückstände")
    needs_interruptible = switch(
        "Nur mit unterbrechbarer Versorgung", help_text="Sonst gilt die Grundversorgung."
    )
    closed = switch(
        "Nicht mehr anbieten",
        help_text="Nur Sonderverträge. Das Portal zeigt den Tarif nicht mehr; seine Verträge laufen weiter.",
    )

    guarantee_months = count("Preisgarantie (Monate ab Lieferbeginn)", 0, 120)
    guarantee_excepts_levies = switch("Steuern und Umlagen sind davon ausgenommen")
    reprice_after_months = count(
        "Neue Preise vor Lieferbeginn ab (Monate)",
        None,
        120,
        "Liegt er weiter voraus, schützt die Garantie bis dahin nicht.",
    )
    change_weeks = count("Ankündigung (Wochen)", 6, 52)
    change_on_first = switch("Nur zum Monatsersten", True)
    change_by_letter = switch("Immer per Brief")
    announce_levies = switch("Steigende Umlagen ankündigen", True, "Nur, wo sie zusätzlich berechnet werden.")
    review_months = count("Kosten prüfen alle (Monate)", None, 120)
    reviewed_on = models.DateField("Kosten zuletzt geprüft am", null=True, blank=True)

    terms_weeks = count("Ankündigung (Wochen)", 6, 52)
    terms_on_first = switch("Nur zum Monatsersten", True)
    terms_by_silence = switch(
        "Schweigen gilt als Zustimmung", help_text="Wer widerspricht, behält die alten Bedingungen."
    )

    threat_with_reminder = switch("Androhung schon mit der Mahnung")
    threat_weeks = count("Wochen von der Androhung bis zur Sperre", None, 20, _AS_THE_LAW)
    cut_notice_workdays = count("Werktage von der Ankündigung bis zur Sperre", None, 30, _AS_THE_LAW)
    cut_minimum_eur = count("Sperre ab (€)", None, 100_000, _AS_THE_LAW)
    cut_installments = count("Sperre ab (Abschlägen)", None, 12, _AS_THE_LAW)
    cut_costs = models.CharField(
        "Für Sperre und Entsperrung zahlt der Kunde",
        max_length=10,
        choices=CutCosts.choices,
        default=CutCosts.FEE.value,
    )
    informs_welfare = switch(
        "Sozialhilfeträger auch ohne Einwilligung informieren", help_text="Nur Grundversorgung."
    )
    plan_max_months = count("Ratenplan höchstens (Monate)", None, 60)
    prepayment_max_months = count("Vorauszahlung für höchstens (Monate)", 1, 12)
    prepayment_ends_months = count("Vorauszahlung endet nach pünktlichen (Monaten)", 12, 36)
    termination_after_days = count(
        "Kündigung bei Verzug von mehr als (Tagen)", None, 365, "Leer: bei wiederholtem Verzug."
    )

    class Meta:
        abstract = True
