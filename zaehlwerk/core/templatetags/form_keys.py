from django import template
from django.template.defaulttags import CsrfTokenNode
from django.utils.html import format_html

from zaehlwerk.core.form_keys.submissions import FIELD, new_key

register = template.Library()


@register.simple_tag(takes_context=True)
def csrf_token(context: template.Context) -> str:
    """Renders Django's CSRF token and a one-time key.

    It replaces the built-in tag, so that no POST form lacks the key, not even those of the admin or allauth.
    """
    token = CsrfTokenNode().render(context)
    return format_html('{}<input type="hidden" name="{}" value="{}">', token, FIELD, new_key())
