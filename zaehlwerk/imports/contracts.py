"""The table of contracts taken over from another system."""

from decimal import Decimal
from itertools import chain
from operator import attrgetter

from django.core.exceptions import ValidationError

from zaehlwerk.billing.models import InstallmentPlan, Takeover
from zaehlwerk.contracts import cycle
from zaehlwerk.contracts.models import INTERVALS, Contract
from zaehlwerk.core.bulk import having
from zaehlwerk.core.grouping import batched, connected
from zaehlwerk.core.memory import garbage_collected_afterwards
from zaehlwerk.core.query_planner import refresh_statistics
from zaehlwerk.core.rounding import ZERO
from zaehlwerk.core.tables import widgets
from zaehlwerk.core.tables.resource import ROWS_AT_ONCE, Column, Record
from zaehlwerk.core.vocabulary import Equipment, MeterKind, RegisterName, Weighting
from zaehlwerk.customers.models import Customer, MeteringOperator, Salutation, SupplyPoint
from zaehlwerk.imports.takeover import people
from zaehlwerk.imports.takeover.intake import IDENTITIES, Intake, add_metering_operators
from zaehlwerk.imports.takeover.table import TakeoverTable
from zaehlwerk.mandates.models import Mandate
from zaehlwerk.metering.models import Meter
from zaehlwerk.takeovers.models import LoadKind

SINGLE = (RegisterName.SINGLE,)
DOUBLE = (RegisterName.HIGH, RegisterName.LOW)
# Letters greet these by their full name.
_NEUTRAL = (
    "divers", "keine", "keine Angabe", "ohne", "neutral", "Eheleute", "Ehepaar", "Familie", "Fam.",
    "Herr und Frau", "Frau und Herr", "Herrn und Frau", "Herr/Frau", "Frau/Herr", "Herren", "Damen",
    "Damen und Herren", "Geschwister", "Lebenspartner", "Wohngemeinschaft", "WG", "Erbengemeinschaft",
    "Erben", "Eigentümergemeinschaft", "WEG",
)  # fmt: skip
_OTHER_SALUTATIONS = {
    **dict.fromkeys(_NEUTRAL, ""),
    **dict.fromkeys(("Herrn", "Hr.", "Herr Dr.", "Herrn Dr.", "Herr Prof.", "Herr Prof. Dr."), Salutation.MR),
    **dict.fromkeys(("Fr.", "Fräulein", "Frau Dr.", "Frau Prof.", "Frau Prof. Dr."), Salutation.MS),
    **dict.fromkeys(("Fa.", "Unternehmen"), Salutation.FIRM),
}


class ContractTable(TakeoverTable):
    load_kind = LoadKind.CONTRACTS
    not_in_digest = ("stated_balance",)

    contract = Column("Vertragskonto", widgets.Code(), like=(Contract, "number"), required=True)
    customer = Column("Kundennummer", widgets.Code(), like=(Customer, "number"), required=True)
    salutation = Column(
        "Anrede",
        widgets.Choice({each.value: each for each in Salutation}, _OTHER_SALUTATIONS),
        like=(Customer, "salutation"),
        default="",
    )
    first_name = Column("Vorname", like=(Customer, "first_name"), default="")
    name = Column("Name", like=(Customer, "name"), required=True)
    born_on = Column("Geburtsdatum", people.Birthday(), like=(Customer, "born_on"))
    partner_first_name = Column("Vorname 2", people.NamePart("first_name"), default="")
    partner_name = Column("Name 2", people.NamePart("name"), default="")
    email = Column("E-Mail", like=(Customer, "email"), default="")
    vat_id = Column("USt-IdNr.", widgets.Code(), like=(Customer, "vat_id"), default="")
    leitweg_id = Column("Leitweg-ID", widgets.Code(), like=(Customer, "leitweg_id"), default="")
    by_email = Column("Versand", widgets.Choice({"Post": False, "E-Mail": True}), default=False)
    billing_street = Column("Rechnung Straße", like=(Customer, "street"), default="")
    billing_house_number = Column(
        "Rechnung Hausnummer", widgets.Code(), like=(Customer, "house_number"), default=""
    )
    billing_postcode = Column("Rechnung PLZ", widgets.Code(), like=(Customer, "postcode"), default="")
    billing_city = Column("Rechnung Ort", like=(Customer, "city"), default="")
    billing_country = Column("Rechnung Land", people.Country(), like=(Customer, "country"), default="")
    household = Column("Haushaltskunde", widgets.YES_NO)

    street = Column("Straße", like=(SupplyPoint, "street"), required=True)
    house_number = Column("Hausnummer", widgets.Code(), like=(SupplyPoint, "house_number"), required=True)
    flat = Column("Wohnung", widgets.Code(), like=(SupplyPoint, "flat"), default="")
    postcode = Column("PLZ", widgets.Code(digits=5), like=(SupplyPoint, "postcode"), required=True)
    city = Column("Ort", like=(SupplyPoint, "city"), required=True)
    malo_id = Column("MaLo-ID", widgets.Code(), like=(SupplyPoint, "malo_id"), required=True)
    melo_id = Column("MeLo-ID", widgets.Code(), like=(SupplyPoint, "melo_id"), default="")
    operator_name = Column("Messstellenbetreiber", like=(MeteringOperator, "name"), default="")
    operator_code = Column("MSB-Codenummer", widgets.Code(), like=(MeteringOperator, "code"), default="")

    tariff = Column("Tarif", widgets.Code(), required=True)
    signed_on = Column("Vertragsschluss", widgets.Day(), like=(Contract, "signed_on"))
    supply_start = Column("Lieferbeginn", widgets.Day(), like=(Contract, "supply_start"), required=True)
    supply_end = Column("Lieferende", widgets.Day(), like=(Contract, "supply_end"))
    billed_until = Column("Abgerechnet bis", widgets.Day())
    next_cutoff = Column("Nächste Abrechnung", widgets.Day(), like=(Contract, "next_cutoff"), required=True)
    interval_months = Column(
        "Turnus",
        widgets.Choice(
            {str(months): months for months in INTERVALS}, {word: n for n, word in INTERVALS.items()}
        ),
        like=(Contract, "interval_months"),
        default=cycle.YEARLY,
    )
    term_until = Column("Laufzeit bis", widgets.Day(), like=(Contract, "term_until"))
    guarantee_until = Column("Preisgarantie bis", widgets.Day(), like=(Contract, "guarantee_until"))
    guaranteed_prices_of = Column("Preisstand", widgets.Day())
    bonus_open = Column("Bonus offen", widgets.YES_NO, default=False)
    weighting = Column("Gewichtung", widgets.Choice.of(Weighting), like=(Contract, "weighting"), default="")
    expected_kwh = Column(
        "Jahresverbrauch", widgets.Number(whole=True), like=(Contract, "expected_kwh"), required=True
    )
    prior_year_kwh = Column(
        "Vorjahresverbrauch", widgets.Number(whole=True), like=(Contract, "prior_year_kwh")
    )
    low_rate_percent = Column("Anteil NT", widgets.Percent(), like=(Contract, "low_rate_percent"))
    installment = Column("Abschlag", widgets.Number(), like=(InstallmentPlan, "installment"))
    paid = Column("Gezahlte Abschläge", widgets.Number(), like=(Takeover, "paid"), default=ZERO)

    due_day = Column("Fälligkeitstag", widgets.DayOfMonth(), like=(Contract, "due_day"))
    stated_balance = Column("Saldo", widgets.Number(), like=(Takeover, "stated_balance"))
    meter = Column("Zählernummer", widgets.Code(), like=(Meter, "number"), required=True)
    registers = Column(
        "Zählwerke", widgets.Choice({"ET": SINGLE, "HT+NT": DOUBLE}, {"NT+HT": DOUBLE}), default=SINGLE
    )
    digits = Column("Stellen", widgets.Number(whole=True), like=(Meter, "digits"), default=6)
    factor = Column("Wandlerfaktor", widgets.Number(), like=(Meter, "factor"), default=Decimal(1))
    meter_kind = Column(
        "Messart", widgets.Choice.of(MeterKind), like=(Meter, "kind"), default=MeterKind.CONVENTIONAL
    )
    equipment = Column("Ausstattung", widgets.Several(Equipment), default=())

    state_number = Column(
        "Zustandszahl", widgets.Number(usual=(Decimal("0.5"), Decimal(9))), like=(SupplyPoint, "state_number")
    )
    calorific_district = Column(
        "Brennwertbezirk", widgets.Code(), like=(SupplyPoint, "calorific_district"), default=""
    )
    capacity_kw = Column("Leistung kW", widgets.Number(), like=(SupplyPoint, "capacity_kw"))

    iban = Column("IBAN", like=(Mandate, "iban"), default="")
    mandate_reference = Column("Mandatsreferenz", widgets.Code(), like=(Mandate, "reference"), default="")
    mandate_date = Column("Mandatsdatum", widgets.Day(), like=(Mandate, "signed_on"))
    last_debit = Column("Letzter Einzug", widgets.Day(), like=(Mandate, "last_used_on"))
    account_holder = Column("Kontoinhaber", like=(Mandate, "holder"), default="")

    def store(self, records: list[Record]) -> None:
        for record in records:
            try:
                record.billing_postcode = people.billing_postcode(record)
            except ValidationError as error:
                self.object_to(record, "billing_postcode", error.messages[0])
        add_metering_operators(records)
        # Rows that have nothing in common cannot contradict each other, so they are taken part by part.
        moved, others = _with_other_parties(connected(records, *IDENTITIES))
        for families in (moved, *batched(others, ROWS_AT_ONCE)):
            if families:
                self._take_over(sorted(chain(*families), key=attrgetter("supply_start", "line")))

    @garbage_collected_afterwards()
    def _take_over(self, records: list[Record]) -> None:
        refresh_statistics()
        intake = Intake(self, records)
        for record in records:
            intake.take(record)
        if not self.has_objected:
            intake.save()
        self.advance(len(records))


def _with_other_parties(families: list[list[Record]]) -> tuple[list[list[Record]], list[list[Record]]]:
    """Sets apart the rows that give a stored contract another customer, place or meter.

    Two of them may have changed places, so they are taken together.
    """
    moved, others = list[list[Record]](), list[list[Record]]()
    stored = Contract.objects.order_by().values_list(
        "number", "customer__number", "supply_point__malo_id", "supply_point__meters__number"
    )
    for batch in batched(families, ROWS_AT_ONCE):
        known = set(having(stored, "number", (row.contract for family in batch for row in family)))
        numbers = {number for number, *_ in known}
        for family in batch:
            named = {
                (row.contract, row.customer, row.malo_id, row.meter)
                for row in family
                if row.contract in numbers
            }
            (others if named <= known else moved).append(family)
    return moved, others
