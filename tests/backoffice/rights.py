"""Who may do what, as the handbook says it."""

ROLES = {
    "Nur lesen": "N",
    "Kundenservice": "K",
    "Abrechnung": "A",
    "Forderungsmanagement": "F",
    "Leitung": "L",
}


def _table(rows):
    return {name: roles for roles, names in rows.items() for name in names.split()}


# Every role opens these pages. The letters say who may also send their form; None where it changes nothing.
READING = _table(
    {
        None: """account search simulation kontoauszug reports report calculator case dunning_preview ageing
            datev_file export document price_sheet takeover reconcile compare readiness template old_bill
            bad_rows customer vacancies filed""",
        "KAFL": "clarification",
        "AL": "run correction year_rates",
        "FL": "approval bank_line month",
    }
)
# Only these roles open them.
DOING = _table(
    {
        "KAFL": """notiz mahnsperre beschwerde nachpruefung zutritt assign assign_one concern upload
            auftrag-uebermittelt map_names kept_names brief ablage vertragspartner postempfaenger zahler
            beteiligung-beenden""",
        "KAL": """zaehlerstand abschlag storno propose_correction umzug kuendigung tarifwechsel widerruf
            kuendigung-ruecknahme wechselnachweis widerspruch auskunft werbewiderspruch gemeldeter-stand
            turnus berichtigung todesfall nachlass zusammenfuehren leerstand zaehlerwechsel
            disclose_person""",
        "KFL": """barzahlung pauschale auszahlung mandat mandat-widerruf mandat-fortsetzen auszahlungskonto
            kulanz leistung wiederherstellung""",
        "KL": "order portal-code portal-sperren",
        "AFL": "print_file",
        "AL": "start_run copy_version uebernahme alte-schaetzung price_component zaehlerverwechslung",
        "FL": """erlass umbuchung ausbuchung ruecknahme vertragsstrafe stundung einwand hindernis-aufheben
            einwand-erledigt einwilligung postruecklauf angebot abwendung ratenpause sperrmeldung entsperrung
            inkasso vorauszahlung vorauszahlung-ende sicherheit sicherheit-aufloesen abgabe agency_file
            proposals batch_file withdraw_batch alter-posten alte-raten""",
        "L": """sperrauftrag sofortsperre verzugskuendigung loeschung erasable publish_prices publish_terms
            take_back entfernen erase_person ablage-entfernen series_letter wordings wording""",
    }
)
# Who may write a table directly. Nobody may write any other.
EDITING = _table(
    {
        "KAL": """customers.customer customers.supplypoint contracts.contract metering.meter metering.register
            metering.reading customers.meteringoperator""",
        "KL": "contracts.order",
        "AL": """metering.calorificvalue metering.statenumber
            tariffs.statutoryrate tariffs.comparisongroup tariffs.fuelmix
            tariffs.tariffversion""",
        "L": """core.supplier core.gridoperator accounting.client accounting.account
            tariffs.tariff tariffs.terms auth.user api.token documents.textblock""",
    }
)
ONLY_LEITUNG_READS = ("auth.user", "auth.group", "api.token")
