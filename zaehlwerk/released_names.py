"""Where the modules and names of earlier releases are today. The product itself uses none of them.

Whoever moves or renames something public adds a row. `import_hook` loads this file on the first old name.
"""

import inspect
import sys
from collections.abc import Callable
from functools import cache, wraps
from importlib import import_module
from importlib.abc import Loader
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from operator import attrgetter
from types import ModuleType
from typing import Any

# "package.module" is a module or a whole package. "module:name" is a name, listed under the module's place
# today. "module:Class.member" is a member of a class that was itself renamed. "name(old=new)" gives
# parameters back their released names.
MOVED = {
    "backoffice.account.enforcement:Report": "backoffice.account.enforcement:RecordDisconnection",
    "backoffice.admin.clarifications:WHILE_WAITING": "backoffice.admin.clarifications:MAX_CASES_IN_REQUEST",
    "backoffice.changes": "backoffice.campaigns",
    "backoffice.corrections:WHILE_WAITING": "backoffice.corrections:MAX_CONTRACTS_IN_REQUEST",
    "backoffice.evaluations": "backoffice.reports",
    "backoffice.payments:WHILE_WAITING": "backoffice.payments:MAX_INSTRUCTIONS_IN_REQUEST",
    "backoffice.reports:Ageing": "backoffice.accounting:Ageing",
    "backoffice.reports:Month": "backoffice.accounting:Month",
    "backoffice.start.piles": "backoffice.start.work_lists",
    "backoffice.start.work_lists:Pile": "backoffice.start.work_lists:WorkList",
    "backoffice.uploads:FOLDER": "backoffice.kept_files:FOLDER",
    "backoffice.uploads:KEPT": "backoffice.kept_files:KEPT",
    "backoffice.uploads:WHILE_WAITING": "backoffice.uploads:MAX_BYTES_IN_REQUEST",
    "billing.posting:TELLING_DAYS": "billing.calculation.facts:MIN_REPRESENTATIVE_DAYS",
    "campaigns.models:Standing": "campaigns.models:BindingState",
    "contracts.admin:ContractAdmin": "backoffice.admin.contracts:ContractAdmin",
    "contracts.admin:StateFilter": "backoffice.admin.contracts:StateFilter",
    "contracts.admin:WARNING_TIME": "backoffice.admin.contracts:WARNING_TIME",
    "core.tables.resource:Report": "core.tables.resource:LoadResult",
    "core.tables.resource:Table": "core.tables.resource:TableResource",
    "customers.admin:CustomerAdmin": "backoffice.admin.customers:CustomerAdmin",
    "documents.outbox:start_clocks": "ledger.clocks:set_payable_days",
    "documents.section_cache:StandingType": "documents.section_cache:SectionCache",
    "documents.standing": "documents.section_cache",
    "dunning.case_editor:Sitting": "dunning.case_editor:CaseEditor",
    "dunning.case_editor:sitting": "dunning.case_editor:edit_case",
    "dunning.desk": "dunning.executor",
    "dunning.dossiers": "dunning.facts_loader",
    "dunning.executor:Desk": "dunning.executor:StepExecutor",
    "dunning.executor:StepExecutor.discount": "disregard_letter",
    "dunning.executor:StepExecutor.dossiers": "facts_loader",
    "dunning.facts_loader:Dossiers": "dunning.facts_loader:FactsLoader",
    "dunning.notices:DunningLetters.dossiers": "facts_loader",
    "dunning.notices:Notices": "dunning.notices:DunningLetters(dossiers=facts_loader)",
    "dunning.record:standing": "dunning.record:case_overview",
    "dunning.sitting": "dunning.case_editor",
    "ledger.counter": "ledger.manual_postings",
    "metering.admin:ReadingAdmin": "backoffice.admin.readings:ReadingAdmin",
    "operations.background.tasks:MAKERS": "operations.background.tasks:TASKS",
    "operations.background.uploads:preview": "operations.background.uploads:preview_task(pace=in_chunks)",
    "operations.background.uploads:release": (
        "operations.background.sepa_release:release_task(pace=in_chunks)"
    ),
    "operations.background.uploads:release_proposals": "operations.background.sepa_release:release_proposals",
    "operations.background.uploads:upload": "operations.background.uploads:upload_task(pace=in_chunks)",
    "operations.nightly.trial:trial": "operations.nightly.trial:trial_report(pace=in_chunks)",
    "operations.parked_jobs:PERMISSION": "workflows.held_bills:PERMISSION",
    "operations.parked_jobs:release": "workflows.held_bills:release",
    "payments.bank.returns:Cause": "payments.bank.causes:Cause",
    "payments.sepa.target": "core.target_days",
    "payments.statements.csv_table:Table": "payments.statements.csv_table:BankTable",
    "portal.customer.papers": "portal.customer.documents",
    "portal.entrance": "portal.authentication",
    "portal.public.house": "portal.public.supplier_pages",
    "reports.tables:Pace": "reports.tables:ChunksWithProgress",
    "reports.tables:Table": "reports.tables:ReportTable",
    "reports.years:levies": "reports.years:levies_report(pace=in_chunks)",
    "reports.years:sales": "reports.years:sales_report(pace=in_chunks)",
    "reports.years:unbilled": "reports.accrual:unbilled_report(pace=in_chunks)",
    "tariffs.admin:standing": "tariffs.admin:version_state",
    "workflows.accounts": "reports.accounts",
    "workflows.audit": "operations.audit",
    "workflows.background": "operations.background.queue",
    "workflows.backups": "operations.backups",
    "workflows.campaigns.publishing:tariffs_to_tend": (
        "workflows.campaigns.publishing:tariffs_with_dated_changes"
    ),
    "workflows.campaigns.publishing:tend_tariffs": "workflows.campaigns.publishing:apply_dated_changes",
    "workflows.changes": "workflows.campaigns",
    "workflows.demo": "demo",
    "workflows.exports": "reports.exports",
    "workflows.loading": "imports",
    "workflows.loading.takeover": "imports.takeover.intake",
    "workflows.nightly": "operations.nightly",
    "workflows.nightly.mailroom": "documents.outbox",
    "workflows.nightly.waiting": "operations.nightly.foreground",
    "workflows.portal": "workflows.selfservice",
    "workflows.price_sheets": "reports.price_sheets",
    "workflows.release": "operations.parked_jobs",
    "workflows.reported_values": "imports.reported_values",
    "workflows.reports": "reports",
    "workflows.reports.errands": "operations.background.uploads",
    "workflows.reports.expiry": "operations.background.expiry",
    "workflows.reports.making": "operations.background.tasks",
    "workflows.reports.trial": "operations.nightly.trial",
    "workflows.roles": "backoffice.roles",
    "workflows.selfservice.declarations:tend": "workflows.selfservice.declarations:mail_or_delete",
    "workflows.selfservice.declarations:to_tend": "workflows.selfservice.declarations:unmailed_or_expired",
}

_ROOT = "zaehlwerk."


def find_module(name: str) -> ModuleSpec | None:
    """Returns the spec of a moved module, or None if no release had one of that name."""
    place = _place_today(name.removeprefix(_ROOT))
    if place is None or (spec_today := find_spec(_ROOT + place)) is None:
        return None
    is_package = spec_today.submodule_search_locations is not None
    spec = ModuleSpec(name, _AliasLoader(_ROOT + place), origin=spec_today.origin, is_package=is_package)
    spec.has_location = True
    return spec


@cache
def find_name(module_name: str, name: str) -> Any:
    """Returns what a module once offered under that name, or raises AttributeError."""
    row = MOVED.get(f"{module_name.removeprefix(_ROOT)}:{name}")
    if row is None:
        raise AttributeError(f"module {module_name!r} has no attribute {name!r}")
    target, _, parameters = row.removesuffix(")").partition("(")
    found = _resolve(target)
    _add_renamed_members()
    if not parameters:
        return found
    renamed = dict(pair.split("=") for pair in parameters.split(","))
    if isinstance(found, type):
        return type(name, (found,), {"__init__": _with_old_parameters(vars(found)["__init__"], renamed)})
    return _with_old_parameters(found, renamed)


def _place_today(module: str) -> str | None:
    if module in MOVED:
        return MOVED[module]
    package, _, name = module.rpartition(".")
    if package and (package_today := _place_today(package)):
        in_moved_package = f"{package_today}.{name}"
        return MOVED.get(in_moved_package, in_moved_package)
    return None


def _resolve(target: str) -> Any:
    module, _, name = target.partition(":")
    return getattr(import_module(_ROOT + module), name)


def _add_renamed_members() -> None:
    """Gives each class that is loaded by now a property for each old name of a member."""
    for old, new in MOVED.items():
        module, _, name = old.partition(":")
        class_name, _, member = name.partition(".")
        if member and _ROOT + module in sys.modules:
            setattr(_resolve(f"{module}:{class_name}"), member, property(attrgetter(new)))


def _with_old_parameters(function: Callable[..., Any], renamed: dict[str, str]) -> Callable[..., Any]:
    @wraps(function)
    def call(*args: Any, **kwargs: Any) -> Any:
        return function(*args, **{renamed.get(key, key): value for key, value in kwargs.items()})

    old_names, signature = {new: old for old, new in renamed.items()}, inspect.signature(function)
    parameters = [each.replace(name=old_names.get(name, name)) for name, each in signature.parameters.items()]
    vars(call)["__signature__"] = signature.replace(parameters=parameters)
    return call


class _AliasLoader(Loader):
    def __init__(self, name_today: str) -> None:
        self.name_today = name_today

    def exec_module(self, module: ModuleType) -> None:
        """Makes the old name import today's module itself, so that both names share its state.

        An old package stays an empty one, so that each of its modules is looked up here.
        """
        if not hasattr(module, "__path__"):
            sys.modules[module.__name__] = import_module(self.name_today)
