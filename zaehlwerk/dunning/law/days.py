"""The periods between the letters and the cut."""

from datetime import date, timedelta

from zaehlwerk.core.period import DAY, add_months
from zaehlwerk.core.workdays import add_workdays, is_workday, workday_from
from zaehlwerk.dunning.law.facts import Facts, Letter

THREAT_LASTS_MONTHS = 6
# § 41g(4) EnWG
WELFARE_WORKDAYS = 8


def cut_day_from(day: date, land: str) -> date:
    """Returns the first day from this one on that may see a cut.

    That is never a Friday or the eve of a holiday: someone must be there to restore the supply.
    """
    while not (is_workday(day, land) and is_workday(day + DAY, land)):
        day += DAY
    return day


def receipt_by_post(facts: Facts, sent_on: date) -> date:
    return add_workdays(sent_on, facts.policy.postal_days, facts.land)


def reminder_deadline(facts: Facts, received_on: date) -> date:
    return workday_from(received_on + timedelta(days=facts.policy.deadline_days), facts.land)


def deadline_of(facts: Facts, reminder: Letter) -> date | None:
    if reminder.received_on is None:
        return None
    return max(reminder.named_day or date.min, reminder_deadline(facts, reminder.received_on))


def after_threat(facts: Facts, received_on: date, today: date) -> date:
    """Returns the first day after the four weeks, which do not count the day of receipt."""
    return received_on + timedelta(weeks=facts.regime(today).threat_weeks or 0) + DAY


def after_notice(facts: Facts, received_on: date, today: date) -> date:
    """Returns the first day for a cut with all the Werktage in full between it and the receipt."""
    workdays = facts.regime(today).notice_workdays or 0
    return cut_day_from(add_workdays(received_on, workdays, facts.land) + DAY, facts.land)


def after_welfare_notice(facts: Facts, sent_on: date) -> date:
    return add_workdays(sent_on, WELFARE_WORKDAYS, facts.land) + DAY


def threat_lasts_until(facts: Facts, threat: Letter) -> date:
    return add_months(threat.written_on, THREAT_LASTS_MONTHS) + timedelta(
        days=facts.progress.days_under_agreement
    )


def earliest_cut(facts: Facts, today: date) -> date | None:
    """Returns the first lawful day for the cut, or None before the Ankündigung.

    A letter that has not gone out counts as going today.
    """
    progress = facts.progress
    if not (progress.announcement and progress.threat):
        return None
    announcement = progress.announcement
    days = [
        announcement.named_day or date.min,
        after_notice(facts, announcement.received_on or receipt_by_post(facts, today), today),
        after_threat(facts, progress.threat.received_on or receipt_by_post(facts, today), today),
    ]
    if progress.consent_on:
        days.append(
            after_welfare_notice(
                facts, (progress.welfare_notice and progress.welfare_notice.sent_on) or today
            )
        )
    return cut_day_from(max(days), facts.land)
