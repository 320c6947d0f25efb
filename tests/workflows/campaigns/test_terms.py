from decimal import Decimal

from zaehlwerk.contracts.models import Contract
from zaehlwerk.tariffs.models import Terms


def publish(desk, contract, valid_from):
    desk.load("supplier", "[terms.neu]\nfees.reminder = { net = 1.20, vat = false }")
    values = {
        "terms": Terms.objects.get(code="neu").pk,
        "valid_from": valid_from,
        "cause": "Porto ist teurer.",
    }
    return desk.post("2025-04-01", "backoffice:publish_terms", contract.tariff_id, **values)


def reminder_fee(contract):
    return Contract.objects.get(pk=contract.pk).terms_in_force.fees.get(kind="reminder").net.amount


def test_silence_is_consent_and_an_objection_keeps_the_old_terms(desk):
    silent, objecting = desk.sign("gas-online"), desk.sign("gas-online")
    # Twelve weeks from 7 April, when a letter would arrive
    assert "zulässige Tag ist der 01.07.2025" in publish(desk, silent, "2025-06-30")
    publish(desk, silent, "2025-07-01")
    desk.night("2025-04-01")
    letter = desk.said(silent, "terms_change")
    assert "Mahnung 0,90 € 1,20 €" in letter
    assert "Widersprechen Sie bis zum 30.06.2025" in letter

    desk.act("2025-06-30", objecting, "widerspruch")
    desk.night("2025-06-30", only="contracts")
    assert reminder_fee(silent) == Decimal("0.90")
    desk.night("2025-07-01", only="contracts")

    assert "bis zum 30.06.2025 möglich" in desk.act("2025-07-01", silent, "widerspruch")
    newcomer = desk.sign("gas-online", "2025-07-01", "2025-08-01")
    assert [str(reminder_fee(each)) for each in (silent, objecting, newcomer)] == ["1.20", "0.90", "1.20"]


def test_in_grundversorgung_only_notice_helps(desk):
    contract = desk.sign("strom-basis")
    publish(desk, contract, "2025-06-01")
    desk.night("2025-04-01")
    assert "hilft nur die Kündigung" in desk.act("2025-05-02", contract, "widerspruch")
    assert "endet am 31.05.2025" in desk.act("2025-05-30", contract, "kuendigung", reason="change")
