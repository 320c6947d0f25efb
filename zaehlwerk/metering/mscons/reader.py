"""The BDEW's MSCONS in version 2.4, and the ways in which earlier ones date a reading."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from hashlib import sha256

from zaehlwerk.core import german
from zaehlwerk.core.errors import Refusal
from zaehlwerk.core.files import MB
from zaehlwerk.core.vocabulary import ReadingKind
from zaehlwerk.metering.mscons.edifact import Envelope, Segment, read_envelopes
from zaehlwerk.metering.mscons.moments import Moment, read_moment
from zaehlwerk.metering.mscons.obis import Obis
from zaehlwerk.metering.mscons.values import MAX_CODE_LENGTH, Measure, Message, Quality, Value

MAX_BYTES = 10 * MB
# The standard allows a few dozen segments about a place or position; daily readings make 366 values a year.
MAX_DETAILS = 200
MAX_VALUES_OF_PLACE = 5000


_QUALITIES = {
    "220": Quality.TRUE,
    "67": Quality.SUBSTITUTE,
    "Z18": Quality.PROVISIONAL,
    "201": Quality.PROPOSED,
    "187": Quality.FORECAST,
    "20": Quality.UNUSABLE,
    "Z30": Quality.UNUSABLE,
}
_OTHER_TYPES = {
    "APERAK": "Fehlermeldung",
    "CONTRL": "Empfangsbestätigung",
    "IFTSTA": "Statusmeldung",
    "INVOIC": "Netznutzungsrechnung",
    "ORDERS": "Bestellung",
    "ORDRSP": "Antwort auf eine Bestellung",
    "PRICAT": "Preisblatt",
    "REMADV": "Zahlungsavis",
    "UTILMD": "Stammdaten",
}
# The Prüfidentifikatoren of meter readings, for gas and for electricity.
_READING_USES = ("13002", "13017")
_OTHER_USES = {
    **dict.fromkeys(("13008", "13018", "13025"), "Lastgang"),
    **dict.fromkeys(("13009", "13016", "13019"), "Energiemenge"),
    **dict.fromkeys(("13010", "13011", "13012"), "Lastprofil"),
    **dict.fromkeys(("13013", "13014"), "Allokationsliste"),
    "13003": "Summenzeitreihe",
    "13007": "Gasbeschaffenheit",
    "13015": "Arbeit und Leistung vor Lieferbeginn",
}
# A message without a Prüfidentifikator is known by the application reference in UNB.
_OTHER_APPLICATIONS = {"EM": "Energiemenge", "TL": "Lastgang"}
_BY_PROCESSING = {
    6: "Leistungsmaximum",
    9: "Energiemenge",
    29: "Lastgang",
    86: "Energiemenge",
    41: "Lastgang",
}
# The Nutzungszeitpunkt decides. Versions before 2.4 have only the day of reading, or the end of a period.
_READING_TIMES = ("7", "9", "60", "164", "163")
_SELF_READ = ("Z33", "Z83")
_REPLACES_SUBSTITUTE = ("Z33", "ZC3")
_REASON_FOR_CORRECTION = "Z34"

Segments = Sequence[Segment]


def read_messages(data: bytes) -> list[Message]:
    messages = [_message(envelope) for envelope in read_envelopes(data)]
    if not any(message.values or message.cancels for message in messages):
        found = passed_over(messages)
        raise Refusal(
            (f"Nicht unterstützt: {found}." if found else "Die Datei enthält keine Werte.")
            + " Zählwerk liest aus MSCONS Zählerstände, Brennwerte, Zustandszahlen und deren Stornos."
        )
    return messages


def passed_over(messages: Sequence[Message]) -> str:
    counts = Counter(name for message in messages for name in message.unsupported)
    return "; ".join(
        f"{name} in {german.count(n, 'Nachricht', 'Nachrichten')}" for name, n in counts.most_common(10)
    )


def _message(envelope: Envelope) -> Message:
    segments, interchange = envelope.segments, envelope.interchange
    # The UNH reference is left out: a message that is sent again gets a new one.
    digest = sha256(repr([(each.tag, each.elements) for each in segments[1:]]).encode()).hexdigest()
    if (kind := segments[0].part(1)[:6]) != "MSCONS":
        name = f"Nachrichtentyp {kind}" + (f" ({_OTHER_TYPES[kind]})" if kind in _OTHER_TYPES else "")
        return Message("", "", None, digest, unsupported=(name,))
    head, places = _split(segments, "LOC")
    if not (begin := _find(head, "BGM")):
        raise segments[0].fault("Der Nachricht fehlt das Segment BGM.")
    sender = _code(party, 1) if (party := _find(head, "NAD", "MS") or interchange) else ""
    written_at = read_moment(written).utc if (written := _find(head, "DTM", "137")) else None
    defects = list(envelope.defects)
    if interchange and interchange.part(10) == "1":
        defects.append("Der Absender hat die Datei im Segment UNB als Test gekennzeichnet.")
    application = interchange.part(6) if interchange else ""
    body = _Body(_reference(head, "Z13"), application, replaces=begin.part(2) == "5")
    cancels = ""
    if begin.part(2) == "1":
        if not (cancels := _reference(segments, "ACW")):
            raise begin.fault("Dem Storno fehlt die Nummer der stornierten Nachricht (RFF+ACW).")
    elif not places and (stray := _find(head, "QTY")):
        raise stray.fault("Vor dem Wert fehlt der Meldepunkt (LOC).")
    values = () if cancels else tuple(value for place in places for value in body.values_at(place))
    return Message(
        sender,
        _code(begin, 1),
        written_at,
        digest,
        values,
        cancels,
        tuple(dict.fromkeys(body.unsupported)),
        tuple(defects + body.defects),
    )


class _Body:
    """Reads places (LOC), their positions (LIN) and each position's quantities (QTY)."""

    def __init__(self, use_case: str, application: str, *, replaces: bool) -> None:
        self.use_case, self.replaces = use_case, replaces
        if use_case:
            self.holds_readings, self.other_use = use_case in _READING_USES, _OTHER_USES.get(use_case)
        else:
            self.other_use = _OTHER_APPLICATIONS.get(application)
            self.holds_readings = self.other_use is None
        self.unsupported: list[str] = []
        self.defects: list[str] = []

    def values_at(self, segments: Segments) -> Iterator[Value]:
        place, positions = _split(segments, "LIN")
        if stray := _find(place, "QTY"):
            raise stray.fault("Vor dem Wert fehlt die Position (LIN).")
        count = 0
        for segments_of_position in positions:
            position, quantities = _split(segments_of_position, "QTY")
            if len(place) + len(position) > MAX_DETAILS:
                raise position[0].fault(f"Vor dem ersten Wert stehen mehr als {MAX_DETAILS} Segmente.")
            if not (product := _find(position, "PIA")):
                self.defects.append(str(position[0].fault("Der Position fehlt die OBIS-Kennzahl (PIA).")))
                continue
            code = _product_code(product)
            if (obis := Obis.parse(code)) and self._is_supported(obis):
                if (count := count + len(quantities)) > MAX_VALUES_OF_PLACE:
                    raise place[0].fault(
                        f"Ein Meldepunkt darf je Nachricht {german.number(MAX_VALUES_OF_PLACE)} Werte haben."
                    )
                yield from (self._value(code, obis, place, position, each) for each in quantities)
            else:
                self.unsupported.append(self._name(code, obis))

    def _is_supported(self, obis: Obis) -> bool:
        # Some senders label an energy quantity with the code of the register that counted it.
        if obis.measure is Measure.READING:
            return self.holds_readings
        return obis.measure is not None

    def _name(self, code: str, obis: Obis | None) -> str:
        name = (obis and _BY_PROCESSING.get(obis.processing)) or self.other_use or "Messgröße"
        if self.use_case:
            return f"{name} (Prüfidentifikator {self.use_case}, Kennzahl {code})"
        return f"{name} (Kennzahl {code})"

    def _value(self, code: str, obis: Obis, place: Segments, position: Segments, group: Segments) -> Value:
        assert obis.measure
        quantity, scopes = group[0], (group, position, place)
        if (quality := _QUALITIES.get(quantity.part(0))) is None:
            raise quantity.fault(f"Die Art des Wertes ist unbekannt. Möglich sind {', '.join(_QUALITIES)}.")
        notes = {(each.part(0), each.part(2)) for each in group if each.tag == "STS"}
        kind = ReadingKind.OPERATOR
        if obis.measure is Measure.READING:
            if obis.usual_register and quantity.part(0, 2) not in ("", "KWH", "MTQ"):
                raise quantity.fault("Ein Zählerstand muss in kWh oder Kubikmetern angegeben sein.")
            if not (moment := _moment(scopes, _READING_TIMES)):
                raise quantity.fault("Dem Zählerstand fehlt der Zeitpunkt (DTM+7 oder DTM+9).")
            start = end = moment.day_ended(obis.commodity)
            kind = _kind([*position, *place], moment, quality, self_read=_SELF_READ in notes)
        else:
            since, until = _moment(scopes, ["163"]), _moment(scopes, ["164"])
            if not (since and until):
                raise quantity.fault("Dem Wert fehlt der Zeitraum (DTM+163 und DTM+164).")
            if until.utc < since.utc:
                raise quantity.fault("Der Zeitraum des Wertes endet vor seinem Beginn.")
            start = since.day_begun(obis.commodity)
            end = max(start, until.day_ended(obis.commodity))
        return Value(
            measure=obis.measure,
            location=_code(place[0], 1),
            meter=_reference([*group, *position, *place], "MG"),
            obis=code,
            start=start,
            end=end,
            value=_number(quantity),
            quality=quality,
            kind=kind,
            corrects=self.replaces
            or _REPLACES_SUBSTITUTE in notes
            or any(category == _REASON_FOR_CORRECTION for category, _ in notes),
        )


def _kind(segments: Segments, moment: Moment, quality: Quality, *, self_read: bool) -> ReadingKind:
    """Versions before 2.4 say in CCI segments why a meter was read."""
    traits = {each.part(0): each.part(2) for each in segments if each.tag == "CCI"}
    changes_contract, role = traits.get("ACH") == "COS", traits.get("16")
    if changes_contract and role == "SMV" and not moment.has_time:
        return ReadingKind.MOVE_IN
    if quality is Quality.SUBSTITUTE:
        return ReadingKind.SUBSTITUTE
    if changes_contract and role == "EMV":
        return ReadingKind.MOVE_OUT
    return ReadingKind.CUSTOMER if self_read else ReadingKind.OPERATOR


def _moment(scopes: Sequence[Segments], qualifiers: Sequence[str]) -> Moment | None:
    found = (_find(scope, "DTM", qualifier) for scope in scopes for qualifier in qualifiers)
    return next((read_moment(segment) for segment in found if segment), None)


def _number(quantity: Segment) -> Decimal:
    # Senders mix up the decimal mark that UNA names, and EDIFACT has no thousands mark to confuse it with.
    text = quantity.part(0, 1).replace(",", ".")
    if not re.fullmatch(r"-?(\d{1,20}(\.\d{0,15})?|\.\d{1,15})", text, re.ASCII):
        raise quantity.fault("Der Wert ist keine Zahl.")
    return Decimal(text)


def _product_code(product: Segment) -> str:
    code, following = _code(product, 1), product.part(1, 1)
    # Some senders forget to release the colon within the code.
    return f"{code}:{following}"[:MAX_CODE_LENGTH] if re.fullmatch(r"\d+-\d+", code) else code


def _reference(segments: Segments, qualifier: str) -> str:
    return _code(segment, 0, 1) if (segment := _find(segments, "RFF", qualifier)) else ""


def _code(segment: Segment, element: int, component: int = 0) -> str:
    code = segment.part(element, component)
    if len(code) > MAX_CODE_LENGTH or not code.isprintable():
        raise segment.fault(f"Eine Kennung hat höchstens {MAX_CODE_LENGTH} Zeichen und keine Steuerzeichen.")
    return code


def _find(segments: Segments, tag: str, qualifier: str | None = None) -> Segment | None:
    return next((each for each in segments if each.tag == tag and qualifier in (None, each.part(0))), None)


def _split(segments: Segments, tag: str) -> tuple[list[Segment], list[list[Segment]]]:
    """Returns what comes before the first segment with this tag, and the groups that each of them opens."""
    groups: list[list[Segment]] = [[]]
    for segment in segments:
        if segment.tag == tag:
            groups.append([])
        groups[-1].append(segment)
    return groups[0], groups[1:]
