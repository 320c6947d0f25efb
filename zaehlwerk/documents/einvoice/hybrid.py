"""The PDF/A-3 that holds its own XML, so that one file and one checksum archive both."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from io import BytesIO
from xml.sax.saxutils import escape

from drafthorse.xmp_schema import XMP_SCHEMA
from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, NameObject, NumberObject, TextStringObject

PRODUCER = "Zählwerk"
NAMESPACE = "urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#"


@dataclass(frozen=True, slots=True)
class Profile:
    file_name: str
    level: str
    version: str


ZUGFERD = Profile("factur-x.xml", "EN 16931", "1.0")
XRECHNUNG = Profile("xrechnung.xml", "XRECHNUNG", "3.0")


def embed(pdf: bytes, xml: bytes, profile: Profile, *, title: str, author: str, day: date) -> bytes:
    """Attaches the XML to the PDF.

    drafthorse's `attach_xml` knows only the name factur-x.xml, and drops the outline and the language.
    """
    writer, stamp = PdfWriter(clone_from=BytesIO(pdf), keep_initial_header=True), f"D:{day:%Y%m%d}000000Z"
    file = writer.add_attachment(profile.file_name, xml)
    file.alternative_name = TextStringObject(profile.file_name)
    file.description = TextStringObject(title)
    file.subtype = NameObject("/text/xml")
    file.associated_file_relationship = NameObject("/Alternative")
    file.size = NumberObject(len(xml))
    file.modification_date = datetime.combine(day, time(), UTC)
    writer.root_object[NameObject("/AF")] = ArrayObject([file.pdf_object.indirect_reference])

    # PDF/A wants the document information and the XMP to say the same.
    writer.metadata = {
        **{
            "/Title": title,
            "/Subject": title,
            "/Author": author,
            "/Creator": PRODUCER,
            "/Producer": PRODUCER,
        },
        **{"/CreationDate": stamp, "/ModDate": stamp},
    }
    xmp = XMP_SCHEMA.strip().format(
        title=escape(title),
        subject=escape(title),
        author=escape(author),
        producer=PRODUCER,
        creator_tool=PRODUCER,
        timestamp=f"{day}T00:00:00Z",
        urn=NAMESPACE,
        documenttype="INVOICE",
        xml_filename=profile.file_name,
        version=profile.version,
        xmp_level=profile.level,
    )
    writer.xmp_metadata = xmp.encode()
    writer.generate_file_identifiers()
    output = BytesIO()
    writer.write(output)
    return output.getvalue()


def extract(pdf: bytes, profile: Profile) -> bytes:
    return PdfReader(BytesIO(pdf)).attachments[profile.file_name][0]
