from collections.abc import Sequence

from zaehlwerk.backoffice.charts import Bar, Chart, chart
from zaehlwerk.billing.models import Bill
from zaehlwerk.contracts.models import Contract
from zaehlwerk.core import german


def consumption(contract: Contract, newest_first: Sequence[Bill]) -> Chart:
    """Periods of different lengths compare only as a year's consumption."""
    years = [
        ("Vor dem ersten Zeitraum", contract.prior_year_kwh),
        *(
            (f"Bis {german.day(bill.end)}{', geschätzt' if bill.estimated else ''}", bill.annual_kwh)
            for bill in reversed(newest_first)
            if bill.is_valid
        ),
        ("Erwartet", None if contract.is_finished else contract.expected_kwh),
    ]
    bars = (Bar(label, kwh, f"{german.number(kwh)} kWh") for label, kwh in years if kwh is not None)
    return chart("Verbrauch, auf ein Jahr gerechnet", bars)
