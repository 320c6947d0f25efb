"""A letter from cached sections against the same HTML from WeasyPrint as it comes."""

import re
from io import BytesIO
from random import Random

import pytest
import weasyprint
from pypdf import PdfReader
from weasyprint.matrix import Matrix
from weasyprint.text.fonts import FontConfiguration

from zaehlwerk.documents import pdf
from zaehlwerk.documents.archive import as_html
from zaehlwerk.documents.models import Document

pytestmark = pytest.mark.pdf


def as_it_comes(html):
    fonts = FontConfiguration()
    style = weasyprint.CSS(filename=pdf.STYLESHEET, font_config=fonts)
    return weasyprint.HTML(string=html).write_pdf(stylesheets=[style], font_config=fonts)


def ink(document):
    """The words of each page; each run of glyphs with font and colour; where those and the rules stand."""
    pages, marks, places, rules = PdfReader(BytesIO(document)).pages, [], [], []
    for page in pages:
        states = [{b"cm": Matrix()}]
        for operands, operator in page.get_contents().operations:
            state = states[-1]
            if operator == b"q":
                states.append(dict(state))
            elif operator == b"Q":
                states.pop()
            elif operator == b"cm":
                state[operator] = Matrix(*map(float, operands)) @ state[operator]
            elif operator in (b"Tf", b"Tm", b"rg"):
                state[operator] = operands
            elif operator == b"TJ":
                glyphs = b"".join(run.original_bytes for run in operands[0] if hasattr(run, "original_bytes"))
                marks.append((glyphs, state[b"Tf"], state[b"rg"]))
                places += state[b"cm"].transform_point(*map(float, state[b"Tm"][4:]))
            elif operator == b"re":
                rules.append((*state[b"cm"].transform_point(*map(float, operands[:2])), *operands[2:]))
    # A page's rules are drawn before its text, a section's before the section's.
    places += [
        value for rule in sorted(rules, key=lambda rule: [round(n, 2) for n in rule]) for value in rule
    ]
    return [page.extract_text().split() for page in pages], marks, places


def assert_prints_alike(html):
    (text, marks, places), expected = ink(pdf.to_pdf(html)), ink(as_it_comes(html))
    assert text == expected[0]
    assert marks == expected[1]
    assert places == pytest.approx(expected[2], abs=0.1)


def letter(section):
    return f'<!DOCTYPE html><html lang="de"><h1>Probe</h1><section class="cacheable">{section}</section>Ende'


def test_bills_look_the_same_and_no_figure_of_one_reaches_the_next(office):
    office.load_cases()
    office.night("2026-02-10", only="billing")
    dice = Random(1)

    for number in ("V03", "V11", "V14"):
        html = as_html(Document.objects.get(contract__number=number, kind="invoice"))
        assert '<section class="cacheable">' not in pdf._renderer(pdf.STRONG).sections.swap_in(html)[0]
        with_other_digits = re.sub(
            r"<[^>]*>|&\S+;|([0-9])", lambda found: str(dice.randrange(10)) if found[1] else found[0], html
        )
        pdf.to_pdf(with_other_digits)
        assert_prints_alike(html)


def test_a_shape_is_laid_out_once_whatever_its_digits():
    first, second, longer = (
        pdf._renderer(pdf.STRONG).sections.swap_in(letter(text))[1]["section:0"].layout
        for text in ("1.234,56 €", "9.870,00 €", "11.234,56 €")
    )

    assert first is second
    assert first is not longer


@pytest.mark.parametrize(
    "section",
    [
        pytest.param("O&#x27;Neill &amp; 3 Söhne &lt;b&gt; 100 %s", id="entities"),
        pytest.param("<b>nur fett: 47</b>", id="one weight"),
        pytest.param("Zähler \u202e123\u202c 45", id="digits painted backwards"),
        pytest.param("<ol><li>12 Monate<li>24 Monate</ol>", id="digits from the stylesheet"),
        pytest.param("Tarif Ελλάδα 12 水 34", id="another font"),
        pytest.param("<p>Posten 17</p>" * 60, id="longer than a page"),
        pytest.param(
            "<table><tfoot><tr><td>1.111.111.111</tfoot><tbody><tr><td>2.222.222.222</tbody></table>",
            id="ten digits painted after the next ten",
        ),
        pytest.param(
            f"<table><tfoot><tr><td>{'11111 ' * 20}</tfoot><tbody><tr><td>{'22222 ' * 20}</tbody></table>",
            id="a hundred digits painted after the next hundred",
        ),
    ],
)
def test_an_odd_section_prints_as_it_would_anyway(section):
    assert_prints_alike(letter(section))


def test_a_link_in_a_section_stays_a_link():
    html = letter('<a href="https://stadtwerke.example/stand/">Stand 17 melden</a>')

    [link] = PdfReader(BytesIO(pdf.to_pdf(html))).pages[0]["/Annots"]

    assert link["/A"]["/URI"] == "https://stadtwerke.example/stand/"
    assert_prints_alike(html)


def test_a_setting_switches_the_cache_off(settings):
    cached = pdf._renderer(pdf.STRONG).sections._layout_of.cache_info
    settings.PDF_SECTION_CACHE, before = False, cached()

    assert_prints_alike(letter("Ohne Zwischenspeicher: 4711"))
    assert cached() == before
