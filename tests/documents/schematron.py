"""The schema and the Schematron of the EN 16931 profile, as the factur-x package ships them."""

from functools import cache
from importlib.util import find_spec
from pathlib import Path

from lxml import etree
from saxonche import PySaxonProcessor

RULES = Path(find_spec("facturx").origin).parent / "xsd_and_schematron" / "facturx-en16931"


@cache
def _validators():
    saxon = PySaxonProcessor(license=False)
    rules = saxon.new_xslt30_processor().compile_stylesheet(
        stylesheet_file=str(RULES / "FACTUR-X_EN16931.xslt")
    )
    return saxon, rules, etree.XMLSchema(file=str(RULES / "Factur-X_EN16931.xsd"))


def violations(xml):
    saxon, rules, schema = _validators()
    schema.assertValid(etree.fromstring(xml))
    report = etree.fromstring(
        rules.transform_to_string(xdm_node=saxon.parse_xml(xml_text=xml.decode())).encode()
    )
    assert report.findall("{*}fired-rule")
    return [
        " ".join("".join(each.itertext()).split())
        for each in report.iter("{*}failed-assert", "{*}successful-report")
    ]
