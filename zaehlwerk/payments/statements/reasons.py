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
# Keys that stand for several codes, or for none in particular.
_VAGUE_KEYS = {"914", "917"}
_ISO_CODE = "(?:AC|AG|AM|BE|DT|ED|FF|MD|MS|RC|RR|SL|TM)[01][0-9]|[CD]NOR|FOCR|DUPL|FRAD"
_CODE = re.compile(rf"(?<![A-Za-z0-9])(?<![0-9][./-])({_ISO_CODE})(?![A-Za-z0-9]|[/-][0-9])")
_LABELLED_CODE = re.compile(rf"(?i:r(?:ue|ü)ckgabegrund):? ?([A-Z]{{2}}[0-9]{{2}}|{_ISO_CODE})")
_REFUSED = "MS02"
_REFUSED_ANYWHERE = re.compile("M ?S ?0 ?2(?![0-9])")


def labelled_reason(text: str) -> str:
    """Returns the code in the sentence that the cooperative banks put before the text of a return."""
    found = _LABELLED_CODE.search(text)
    return found[1] if found else ""


def return_reason(text_key: str, text: str) -> str:
    """Returns the ISO code. A key that stands for several codes yields to what the text says."""
    by_key = _TEXT_KEYS.get(text_key, "")
    if code := labelled_reason(text):
        return code
    if by_key and text_key not in _VAGUE_KEYS:
        return by_key
    if found := _CODE.search(text):
        return found[1]
    # Subfields join words and break them anywhere, and a refused debit must not be tried again.
    if _REFUSED_ANYWHERE.search(text):
        return _REFUSED
    phrases = [found.lastgroup for found in _PHRASE.finditer(folded(text)) if found.lastgroup]
    if by_key:
        return next((code for code in phrases if code != "MS03"), by_key)
    return next(iter(phrases), "")
