"""The ISO code for why a payment came back, from whatever the bank gives instead."""

import re

from zaehlwerk.core.tables.sheets import folded

# The Textschlüsselergänzung of the DFÜ-Abkommen, Anlage 3. 914 and 917 each stand for several codes.
_TEXT_KEYS = {
    "901": "AC01", "902": "AC04", "903": "AC06", "904": "AG01", "905": "AG02", "906": "AM04",
    "907": "AM05", "908": "BE04", "909": "MD01", "910": "MD02", "911": "FF01", "912": "MD06",
    "913": "MD07", "914": "MS03", "915": "RC01", "916": "TM01", "917": "RR01", "918": "SL01",
    "919": "FOCR", "920": "DUPL", "921": "TECH", "922": "FRAD", "928": "BE05", "930": "AC13",
    "931": "FF05", "932": "DNOR", "933": "CNOR",
}  # fmt: skip

# Matched against folded text, since banks break these phrases anywhere.
_PHRASES = {
    "AC01": "(?:iban|kontonummer)(?:ist)?(?:fehlerhaft|ungueltig|falsch)|(?:fehlerhafte|ungueltige)iban",
    "AC04": "konto(?:ist)?(?:aufgeloest|erloschen|geschlossen)",
    "AC06": "konto(?:ist)?gesperrt|kontosperre",
    "AC13": "ist(?:ein)?verbraucher",
    "AG01": "zahlungsart[a-z]{0,30}(?:unzulaessig|nichtzugelassen)",
    "AG02": "transaktionscode(?:unzulaessig|ungueltig)",
    "AM04": "(?:mangels|keine|fehlende|unzureichende)(?:konto)?deckung|deckungungenuegend",
    "AM05": "doppeleinreichung|doppelteeinreichung",
    "BE05": "glaeubigerid(?:ungueltig|fehlerhaft)",
    "FF01": "dateiformatungueltig|ungueltigesdateiformat",
    "MD01": "kein(?:gueltiges)?mandat|mandatungueltig",
    "MD02": "mandatsdaten|(?:fehlerhaftes|unvollstaendiges)mandat",
    "MD06": "widerspruch",
    "MD07": "verstorben",
    "MS02": "vomkundennichtspezifiziert",
    "MS03": "sonstigegruende|sonstigergrund|nichtspezifiziert",
    "RC01": "bic(?:ungueltig|fehlerhaft)",
    "RR04": "aufsichtsrechtlich|regulatorisch",
    "SL01": "spezifischedienstleistung",
}
_PHRASE = re.compile("|".join(f"(?P<{code}>{phrase})" for code, phrase in _PHRASES.items()))
_CODES = sorted(code for code in {*_TEXT_KEYS.values(), *_PHRASES, "RR02", "RR03"} if not code.isalpha())
_CODE = re.compile(rf"(?<![\w./-])({'|'.join(_CODES)})(?![\w/-])")
_LABELLED_CODE = re.compile(r"(?i:r(?:ue|ü)ckgabegrund):? ?([A-Z]{2}[0-9]{2})")


def labelled_reason(text: str) -> str:
    """Returns the code in the sentence that the cooperative banks put before the text of a return."""
    found = _LABELLED_CODE.search(text)
    return found[1] if found else ""


def return_reason(text_key: str, text: str) -> str:
    if code := labelled_reason(text) or _TEXT_KEYS.get(text_key):
        return code
    if found := _CODE.search(text):
        return found[1]
    found = _PHRASE.search(folded(text))
    return (found and found.lastgroup) or ""
