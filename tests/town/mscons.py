"""MSCONS messages of the meter operator."""

from tests.town.days import DAY


def energy_quantity(site, first, last, kwh):
    """Prüfidentifikator 13019, with the OBIS code of a meter's state, as some senders write it."""
    segments = [
        "UNH+1+MSCONS:D:04B:UN:2.4c",
        f"BGM+7+{site.malo_id}-{last:%y%m%d}+9",
        f"DTM+137:{last:%Y%m%d}0900?+00:303",
        "RFF+Z13:13019",
        "NAD+MS+9900000000003::293",
        "NAD+MR+9900000000010::293",
        "UNS+D",
        "NAD+DP",
        f"LOC+172+{site.melo_id}",
        "LIN+1",
        "PIA+5+1-0?:1.8.0:SRW",
        f"QTY+220:{kwh}",
        f"DTM+163:{first - DAY:%Y%m%d}2300?+00:303",
        f"DTM+164:{last:%Y%m%d}0800?+00:303",
    ]
    segments.append(f"UNT+{len(segments) + 1}+1")
    head = f"UNB+UNOC:3+9900000000003:500+9900000000010:500+{last:%y%m%d}:0900+77++EM"
    return "'\n".join(["UNA:+.? ", head, *segments, "UNZ+1+77", ""]).encode("latin-1")
