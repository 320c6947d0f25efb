"""Where the law overtakes a tariff's settings."""

from collections.abc import Iterator

from zaehlwerk.core.vocabulary import LevyMode, Supply
from zaehlwerk.tariffs.models import Tariff
from zaehlwerk.tariffs.models.rules import MoveRule


def overridden(tariff: Tariff) -> Iterator[str]:
    if tariff.supply == Supply.BASIC:
        yield from _basic_supply(tariff)
    elif tariff.supply == Supply.SPECIAL:
        yield from _special_contract(tariff)
    else:
        yield (
            "Laufzeit, Fristen und Preisänderung: Die Ersatzversorgung dauert höchstens drei Monate, "
            "endet ohne Frist, und ihre Preise ändern sich ohne Ankündigung zum 1. und 15. (§ 38 EnWG)."
        )
    if tariff.levies == LevyMode.ON_TOP and not tariff.announce_levies:
        yield (
            "Steigende Umlagen: § 41 Abs. 6 EnWG befreit nur Senkungen von der Ankündigung. "
            "Bitte einschalten."
        )


def _basic_supply(tariff: Tariff) -> Iterator[str]:
    notice = tariff.notice_weeks, tariff.notice_months, tariff.first_term_months, tariff.renewal_months
    if notice != (2, 0, 0, 0) or tariff.move_notice_weeks > 2 or tariff.move_rule != MoveRule.ENDS:
        yield "Laufzeit, Kündigung und Umzug: Es gelten zwei Wochen Frist ohne Laufzeit (§ 20 Abs. 1 GVV)."
    periods = min(tariff.change_weeks, tariff.terms_weeks) >= 6
    if not (periods and tariff.change_on_first and tariff.terms_on_first and tariff.change_by_letter):
        yield "Änderungen: Sie gelten nur zum Monatsersten, sechs Wochen nach einem Brief (§ 5 Abs. 2 GVV)."
    if tariff.credit_check or tariff.no_debts or tariff.online_only:
        yield (
            "Bonität, Rückstände und E-Mail: "
            "Jeder Haushaltskunde hat Anspruch auf Grundversorgung (§ 36 EnWG)."
        )


def _special_contract(tariff: Tariff) -> Iterator[str]:
    if tariff.renewal_months:
        yield (
            "Verlängerung: Verbraucherverträge ab dem 1. März 2022 verlängern sich nur unbefristet, "
            "ältere um höchstens ein Jahr (§ 309 Nr. 9 BGB)."
        )
    if tariff.notice_months > 1 or tariff.notice_weeks > 4:
        yield (
            "Kündigungsfrist: Für Verbraucherverträge ab dem 1. März 2022 gilt höchstens ein Monat "
            "(§ 309 Nr. 9 BGB)."
        )
    if tariff.first_term_months >= 24:
        yield (
            "Erstlaufzeit: Verbraucher sind höchstens zwei Jahre ab Vertragsschluss gebunden "
            "(§ 309 Nr. 9 BGB)."
        )
    if tariff.move_notice_weeks > 6:
        yield "Umzug: Haushaltskunden können mit sechs Wochen Frist kündigen (§ 41b Abs. 5 EnWG)."
    if min(tariff.change_weeks, tariff.terms_weeks) < 5:
        yield (
            "Ankündigung: Haushaltskunden haben mindestens einen Monat, andere zwei Wochen "
            "(§ 41 Abs. 5 EnWG)."
        )
