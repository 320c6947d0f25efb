"""MSCONS files as a grid operator writes them."""

import re
from pathlib import Path

SENDER = "9900000000003"
MELO = "DE0001230999900000000000000000001"
NEW_YEAR = "202512312300?+00:303"
GAS_YEAR = ("DTM+163:202501010500?+00:303", "DTM+164:202601010500?+00:303")


def position(value, *more, obis="1-0:1.8.0", quality="220", at=NEW_YEAR):
    time = [f"DTM+7:{at}"] if at else []
    return ["LIN+1", f"PIA+5+{obis.replace(':', '?:')}:SRW", f"QTY+{quality}:{value}", *time, *more]


def calorific_value(value, *more, period=GAS_YEAR):
    return position(value, *period, *more, obis="7-0:54.0.22", at=None)


def state_number(value, *more):
    return position(value, *GAS_YEAR, *more, obis="7-0:52.0.22", at=None)


def message(
    *positions, number="M1", meter="Z-A", location=MELO, written="202601021000", place=(), use="13017"
):
    return [
        f"BGM+7+{number}+9",
        f"DTM+137:{written}?+00:303",
        f"RFF+Z13:{use}",
        f"NAD+MS+{SENDER}::293",
        "NAD+MR+9900000000010::293",
        "UNS+D",
        "NAD+DP",
        f"LOC+172+{location}",
        *([f"RFF+MG:{meter}"] if meter else []),
        *place,
        *(segment for each in positions for segment in each),
    ]


def storno(cancelled, sender=SENDER):
    return [
        f"BGM+7+S-{cancelled}+1",
        f"RFF+ACW:{cancelled}",
        "RFF+Z13:13006",
        f"NAD+MS+{sender}::293",
        "LOC+172",
    ]


def interchange(*messages, kind="MSCONS:D:04B:UN:2.4c"):
    segments = [f"UNB+UNOC:3+{SENDER}:500+9900000000010:500+260102:1000+R1++VL"]
    for n, body in enumerate(messages, 1):
        segments += [f"UNH+{n}+{kind}", *body, f"UNT+{len(body) + 2}+{n}"]
    return "'".join([*segments, f"UNZ+{len(messages)}+R1", ""])


def blocks_in(page):
    """The fenced examples of a page of the manual, by their language."""
    text = (Path(__file__).parents[2] / "docs" / page).read_text()
    return dict(re.findall(r"```(\w+)\n(.*?)```", text, re.DOTALL))
