import pytest

from tfjss_gui.gantt.painting.legend import show_value


@pytest.mark.parametrize(
    ("value", "scale", "shown"),
    [
        (-1.21e-13, (-1.21e-13, 233.4), "0"),
        (233.4, (0, 233.4), "233"),
        (12345.6, (0, 12345.6), "12,346"),
        (0.3333, (0, 1.2), "0.33"),
        (-4.26, (-42, 3), "-4.3"),
        (0, (0, 0), "0"),
    ],
)
def test_a_value_has_three_digits_of_its_scale(value, scale, shown):
    assert show_value(value, scale) == shown
