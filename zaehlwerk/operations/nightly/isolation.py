"""Runs a job so that a contract that fails becomes a Klärfall and the others go on."""

import logging
from datetime import date

from django.core.exceptions import ImproperlyConfigured
from django.db import InterfaceError, OperationalError

from zaehlwerk.clarifications.parking import reconcile
from zaehlwerk.core.errors import Obstacle
from zaehlwerk.core.outcome import Outcome
from zaehlwerk.core.vocabulary import Reason
from zaehlwerk.operations.nightly.jobs import JOBS, STEPS, Job

logger = logging.getLogger(__name__)


def do_job(name: str, contract_ids: list[int], today: date) -> Outcome:
    outcome = _isolating(JOBS[name], contract_ids, today)
    if not JOBS[name].on_contracts:
        return outcome
    reconcile(name, contract_ids, outcome.obstacles, today)
    outcome.counts["Klärfälle"] = len(outcome.obstacles)
    return outcome


def _isolating(job: Job, contract_ids: list[int], today: date) -> Outcome:
    """Halves a failing chunk until the failure is down to one contract."""
    try:
        return job.work(contract_ids, today)
    except (OperationalError, InterfaceError, ImproperlyConfigured, OSError):
        # The installation is at fault, and no contract would fare better.
        raise
    except Exception as error:
        if len(contract_ids) == 1:
            if isinstance(error, Obstacle):
                return Outcome(obstacles={contract_ids[0]: error})
            logger.exception("Step %s failed for the row with id %s", job.step, contract_ids[0])
            text = (
                f"Der Schritt „{STEPS[job.step]}“ ist gescheitert ({type(error).__name__}: "
                f"{str(error)[:300]})."
            )
            return Outcome(obstacles={contract_ids[0]: Obstacle(Reason.INTERNAL_ERROR, text)})
    half = len(contract_ids) // 2
    outcome = _isolating(job, contract_ids[:half], today)
    outcome.absorb(_isolating(job, contract_ids[half:], today))
    return outcome
