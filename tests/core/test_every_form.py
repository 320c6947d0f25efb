"""What holds for every form of the admin, the clerks' pages and the portal."""

import re
from pathlib import Path

import pytest
from django import forms
from django.contrib import admin
from django.test import RequestFactory
from django.urls import get_resolver

import zaehlwerk
from tests.classes import subclasses
from zaehlwerk.core import form_fields
from zaehlwerk.core.validators import IDENTIFIER_VALIDATORS

PACKAGE = Path(zaehlwerk.__file__).parent


@pytest.fixture
def fields(admin_user):
    """Each field of each form, with a name to find it by."""
    assert get_resolver().url_patterns
    request = RequestFactory().get("/")
    request.user = admin_user
    classes = [each for each in subclasses(forms.Form) if each.__module__.startswith("zaehlwerk.")]
    for model_admin in admin.site._registry.values():
        if model_admin.has_add_permission(request):
            classes.append(model_admin.get_form(request))
            classes += [formset.form for formset, _ in model_admin.get_formsets_with_inlines(request)]
    return {f"{each.__name__}.{name}": field for each in classes for name, field in each.base_fields.items()}


def test_every_number_goes_through_the_one_parser(fields):
    numbers = {name: each for name, each in fields.items() if isinstance(each, forms.IntegerField)}
    ours = form_fields.GermanIntegerField | form_fields.GermanDecimalField

    assert len(numbers) > 80
    assert [name for name, each in numbers.items() if not isinstance(each, ours)] == []
    assert [name for name, each in numbers.items() if each.widget.input_type == "number"] == []
    assert {each.to_python("26 830") for each in numbers.values()} == {26830}


def test_a_point_before_three_digits_never_makes_a_thousandth_of_a_whole_number_or_an_amount(fields):
    for name, each in fields.items():
        if isinstance(each, forms.IntegerField):
            try:
                assert each.to_python("3.000") == 3000, name
            except forms.ValidationError as error:
                assert ("mehrdeutig" in error.message, each.decimal_places >= 3) == (True, True), name  # noqa: PT017


def test_every_date_goes_through_the_one_parser(fields):
    days = [each for each in fields.values() if isinstance(each, forms.DateField)]

    assert {str(each.to_python("1.1.27")) for each in days} == {"2027-01-01"}


def test_every_id_may_have_spaces(fields):
    named = re.compile(r"\.(iban|malo_id|melo_id|\w*postcode|vat_id|creditor_id)$")
    ids = {
        name: each
        for name, each in fields.items()
        if named.search(name) or any(validator in IDENTIFIER_VALIDATORS for validator in each.validators)
    }

    # Beside a country, a space may belong to the postcode. The tests of people and moves have those forms.
    with_country = {name.replace(".country", ".postcode") for name in fields if name.endswith(".country")}

    assert len(ids) > 20
    assert {name for name, each in ids.items() if each.to_python("50 00 0") != "50000"} <= with_country


def test_every_form_that_posts_has_the_tag_that_writes_its_one_time_key():
    posting = [
        (path.name, form)
        for path in (PACKAGE / "templates").rglob("*.html")
        for form in re.findall(r'<form[^>]*method="post".*?</form>', path.read_text(), re.DOTALL)
    ]

    assert len(posting) > 20
    assert [name for name, form in posting if "{% csrf_token %}" not in form] == []
