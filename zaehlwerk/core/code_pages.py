"""Guesses the code page of a file that is not Unicode, from how German its words then look."""

import re
from itertools import islice

# The most usual one comes first and wins a tie.
CODE_PAGES = {"cp1252": "Windows-1252", "cp850": "DOS (Codepage 850)", "mac_roman": "Mac OS Roman"}
USUAL = "cp1252"
_WORDS_EXAMINED = 2000

_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_PUNCTUATION = "„“”‚‘’«»–—…€§°²³´\N{NO-BREAK SPACE}"
_GERMAN_WORD = re.compile("[A-Za-zÄÖÜäöüß]*")
_UNLIKE_GERMAN = re.compile("[aiouäöü][äöü]|[äöü][aoäöü]|(?<![aeiouäöü])ß")


def likeliest_code_page(data: bytes) -> str:
    telling = (found[0] for found in _WORD.finditer(data) if not found[0].isascii())
    words = list(islice(telling, _WORDS_EXAMINED))
    return max(
        CODE_PAGES, key=lambda page: sum(_plausibility(word.decode(page, "replace")) for word in words)
    )


def _plausibility(word: str) -> int:
    """Rates a word 2 if it could be German, 1 if it could be a foreign name, and otherwise 0."""
    letters = word.strip(_PUNCTUATION)
    if not letters:
        return 2
    # Text in capitals keeps its small ß, and at some banks its small umlauts.
    in_capitals = re.sub("[äöüß]", "", letters).isupper() and letters[:1].isupper()
    if not (letters.isalpha() and (in_capitals or letters.islower() or letters.istitle())):
        return 0
    return 2 if _GERMAN_WORD.fullmatch(letters) and not _UNLIKE_GERMAN.search(letters.lower()) else 1


def note_about(code_page: str) -> str:
    """Returns what a clerk is told about a guessed code page. The usual one needs no word."""
    if code_page == USUAL:
        return ""
    return f"Die Datei wurde im Zeichensatz {CODE_PAGES[code_page]} gelesen. Bitte die Umlaute prüfen."
