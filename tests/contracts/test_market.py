import pytest

from tests.office import on
from zaehlwerk.contracts import market
from zaehlwerk.core.vocabulary import Commodity


@pytest.mark.parametrize(
    ("commodity", "today", "start", "move_out"),
    [
        (Commodity.ELECTRICITY, "2025-06-05", "2025-04-24", "2025-04-24"),
        # Whit Monday is no market day, nor are Christmas Eve and a holiday of some Länder.
        (Commodity.ELECTRICITY, "2025-06-06", "2025-06-11", "2025-06-10"),
        (Commodity.ELECTRICITY, "2025-12-23", "2025-12-30", "2025-12-29"),
        (Commodity.ELECTRICITY, "2026-01-05", "2026-01-08", "2026-01-07"),
        (Commodity.GAS, "2026-03-02", "2026-01-19", "2026-01-19"),
    ],
)
def test_how_far_a_move_can_be_backdated(commodity, today, start, move_out):
    assert market.earliest_start(commodity, on(today), switch=False) == on(start)
    assert market.earliest_move_out(commodity, on(today)) == on(move_out)
