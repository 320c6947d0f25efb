from operator import itemgetter

from zaehlwerk.core.grouping import connected


def test_items_are_connected_through_others_but_not_by_an_empty_value():
    a, b, c, d, e, f = (1, "x"), (2, ""), (3, "y"), (4, ""), (1, "y"), (3, "z")

    assert connected([a, b, c, d, e, f], itemgetter(0), itemgetter(1)) == [[a, c, e, f], [b], [d]]
