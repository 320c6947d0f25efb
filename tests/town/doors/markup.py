"""HTML as a person reads it."""


def text_of(element):
    """The words of an element, with a space wherever a tag stood."""
    words = " ".join(element.xpath(".//text()[not(parent::script or parent::style)]")).split()
    return " ".join(words).replace(" ,", ",").replace(" .", ".").replace("\N{SOFT HYPHEN}", "")


def with_class(element, name):
    return element.xpath(f".//*[contains(concat(' ', @class, ' '), ' {name} ')]")
