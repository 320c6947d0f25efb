"""What must hold, whatever happens. None of it shares code with the product."""

from tests.town.invariants.announcements import Announcements
from tests.town.invariants.books import Books
from tests.town.invariants.clarifications import WayOut
from tests.town.invariants.credits import Credits
from tests.town.invariants.deadlines import Deadlines
from tests.town.invariants.estimates import Estimates
from tests.town.invariants.lawfulness import Lawfulness
from tests.town.invariants.next_payment import NextPayment
from tests.town.invariants.quantities import Quantities
from tests.town.invariants.rates import Rates
from tests.town.invariants.returns import Returns
from tests.town.invariants.vat import Vat

INVARIANTS = (
    Lawfulness,
    Credits,
    Returns,
    Announcements,
    NextPayment,
    Quantities,
    Estimates,
    Deadlines,
    Vat,
    Rates,
    WayOut,
    Books,
)
