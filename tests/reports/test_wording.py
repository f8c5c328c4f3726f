import pytest

from wearline.reports import wording


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        (wording.figure(123456.7), "123,000"),
        (wording.figure(9.996), "10.0"),
        (wording.figure(0.012345, 2), "0.012"),
        (wording.figure(float("nan")), ""),
        (wording.percent(0.9999, 1), ">99.9%"),
        (wording.percent(0.001), "<1%"),
        (wording.money(16_870_274, "AUD"), "AUD\u00a016.9m"),
        (wording.money(999_999, None), "1.00m"),
        (wording.span(1010, 1040), "1,010–1,040"),
        (wording.span(250, float("inf")), "over 250"),
        (wording.listed(list("ABCDEF")), "A, B, C, D and 2 more"),
        (wording.label("two\nlines that run on", 12), "two lines t…"),
    ],
)
def test_figures_are_rounded_honestly(shown, expected):
    assert shown == expected
