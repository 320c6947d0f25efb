"""Those who do things, in the order in which they act on a day."""

from tests.town.actors.accountant import Accountant
from tests.town.actors.bank import Bank
from tests.town.actors.billing_clerk import BillingClerk
from tests.town.actors.debtors import Debtors
from tests.town.actors.dunning_clerk import DunningClerk
from tests.town.actors.jobcenter import Jobcenter
from tests.town.actors.meter_operator import MeterOperator
from tests.town.actors.movers import Movers
from tests.town.actors.night import Night
from tests.town.actors.old_system import OldSystem
from tests.town.actors.payers import Payers
from tests.town.actors.payments_clerk import PaymentsClerk
from tests.town.actors.portal_users import PortalUsers
from tests.town.actors.post import Post
from tests.town.actors.pricing_clerk import PricingClerk
from tests.town.actors.readers import Readers
from tests.town.actors.service_clerk import ServiceClerk
from tests.town.actors.statement_loader import StatementLoader
from tests.town.actors.takeover import Takeover

ACTORS = (
    OldSystem,
    Takeover,
    Night,
    Post,
    MeterOperator,
    Readers,
    PortalUsers,
    Movers,
    ServiceClerk,
    Payers,
    Jobcenter,
    Debtors,
    Bank,
    StatementLoader,
    PaymentsClerk,
    BillingClerk,
    DunningClerk,
    PricingClerk,
    Accountant,
)
