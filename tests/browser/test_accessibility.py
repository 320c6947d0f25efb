import re

import pytest
import time_machine
from axe_playwright_python.sync_playwright import Axe

from tests.browser.tour import TODAY, tour
from zaehlwerk.core.models import Supplier

WCAG_21_AA = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa"], "resultTypes": ["violations"]}


@pytest.mark.browser
@time_machine.travel(f"{TODAY} 10:00+01:00")
def test_every_page_meets_wcag_and_fits_a_phone_even_in_a_pale_house_colour(office, new_phone):
    Supplier.objects.update(colour="#ffd500")
    page, axe, faults = new_phone(), Axe(), []

    for name in tour(office, page):
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        violations = axe.run(page, options=WCAG_21_AA).response["violations"]
        faults += [(name, each["id"], each["nodes"][0]["html"]) for each in violations]
        if page.evaluate("document.documentElement.scrollWidth") > 360:
            faults.append((name, "wider than the screen"))
        faults += [
            (name, word) for word in re.findall(r"\b[Dd](?:u|ein\w*|ich|ir)\b", page.inner_text("body"))
        ]

    assert faults == []
