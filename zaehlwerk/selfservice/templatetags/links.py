import segno
from django import template

register = template.Library()


@register.simple_tag
def qr_code(link: str) -> str:
    return str(segno.make_qr(link, error="m").png_data_uri(scale=8, border=0))
