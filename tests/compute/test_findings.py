import numpy as np
import pytest
from hypothesis import given

import epi_widgets as ew
from benchmarks import coverage
from epi_widgets import datasets
from tests.support import ORDINARY, tables_of

# Equal groups in each stratum and an odds ratio of 9 in both: risks 0.9, 0.5 and 0.5, 0.1.
BALANCED = ([900, 500], [500, 100], [100, 500], [500, 900])
SMALL_EXPOSED = ([6, 8, 7], [50, 55, 45], [19, 17, 18], [200, 195, 205])


def found(table, *options):
    return {finding.code: finding.text for finding in ew.analyze(table, *options).findings}


@pytest.mark.parametrize(
    ("table", "options", "codes"),
    [
        (datasets.whickham(), (), ["simpson"]),
        (datasets.whickham(), ("rd", "crude"), ["simpson"]),
        (datasets.batting(), ("rd",), ["simpson"]),
        (datasets.berkeley(), (), ["confounding", "opposite-directions", "heterogeneity"]),
        (datasets.opposite(), (), ["opposite-directions", "heterogeneity"]),
        (datasets.warfarin(), (), []),
        (datasets.bcg(), ("rr", "reml"), ["opposite-directions", "heterogeneity"]),
        (datasets.esophagus(), (), []),
        (datasets.catheters(), ("or", "iv"), ["non-collapsibility", "sparse"]),
        (datasets.catheters(), ("or", "peto"), ["peto-bias"]),
        (ew.Strata(*BALANCED), (), ["non-collapsibility"]),
        (ew.Strata(*BALANCED, design="case-control"), (), ["confounding"]),
        (ew.Strata(*BALANCED), ("rd",), []),
        (ew.Strata([30, 60], [20, 40], [70, 140], [80, 160]), (), []),
        (ew.Strata(3, 1, 20, 22), (), ["sparse"]),
        (ew.Strata(30, 100, 70, 300), ("or", "peto"), ["peto-bias"]),
        (ew.Strata(30, 20, 70, 80, outcome_levels=("Cases", "Controls")), ("rr",), ["design"]),
        (ew.Strata(*SMALL_EXPOSED), ("rd", "iv"), ["small-groups"]),
        (ew.Strata(*SMALL_EXPOSED), ("rr", "dl"), ["small-groups"]),
        (ew.Strata(*SMALL_EXPOSED), ("or", "iv"), []),
        (ew.Strata(*SMALL_EXPOSED), ("rd",), []),
        (ew.Strata(*SMALL_EXPOSED[2:], *SMALL_EXPOSED[:2]), ("rd", "iv"), ["small-groups"]),
        (ew.RateStrata(*SMALL_EXPOSED), ("ird", "iv"), ["small-groups"]),
        (datasets.whickham(), ("rd", "iv"), ["simpson"]),
        (ew.MatchedPairs(60, 20, 5, 60), (), ["confounding"]),
        (ew.MatchedPairs(0, 4, 1, 0), (), ["confounding", "sparse"]),
    ],
)
def test_codes_in_order_of_importance(table, options, codes):
    assert list(found(table, *options)) == codes


def test_texts_hold_the_figures_that_they_rest_on():
    text = found(datasets.whickham())["simpson"]
    for words in (
        "0.68",
        f"{533 / 582:.0%} of Smoker",
        f"{539 / 732:.0%} of Non-smoker",
        f"{162 / 1072:.1%}",
        f"{207 / 242:.1%}",
    ):
        assert words in text
    berkeley = found(datasets.berkeley())
    assert "1.84" in berkeley["confounding"] and "0.90" in berkeley["confounding"]
    assert "Department “A”" in berkeley["heterogeneity"]
    assert (
        "1.00 and the test of association (p = 1.00)"
        in found(datasets.opposite())["opposite-directions"]
    )
    assert (
        "how the strata's odds ratios are averaged"
        in found(datasets.catheters(), "or", "iv")["non-collapsibility"]
    )
    assert "most comes from the weights" in found(datasets.stroke_stay())["confounding"]
    assert "confound" not in found(ew.Strata(*BALANCED))["non-collapsibility"]


@pytest.mark.parametrize(
    ("measure", "setting", "weights", "interval", "holds"),
    [
        ("rd", "Unbalanced", "iv", "wald", False),
        ("ird", "Unbalanced", "iv", "wald", False),
        ("md", "Many sparse", "iv", "wald", False),
        ("rd", "Many sparse", "mh", "greenland-robins", False),
        ("rr", "Many sparse", "exposed", "wald", False),
        ("rd", "Many sparse", "mh", "sato", True),
        ("rr", "Many sparse", "exposed", "binomial", True),
        ("rd", "Few large", "iv", "wald", True),
    ],
)
def test_findings_warn_where_the_simulation_shows_poor_coverage(
    measure, setting, weights, interval, holds
):
    result = coverage.performance(measure, coverage.SETTINGS[setting], weights, interval, 400)
    assert (result.coverage > 0.92, result.warned < 0.5) == (holds, holds)


@given(tables_of(ORDINARY))
def test_influence_is_the_summary_without_each_stratum(table):
    standard = np.arange(1, len(table) + 1)
    rows = ew.analyze(table, standard=standard).influence()
    assert len(rows) == len(table) * (len(table) > 1)
    for index, row in enumerate(rows):
        others = np.delete(np.arange(len(table)), index)
        expected = ew.pool(table._take(others), standard=standard[others])
        assert row == (table.labels[index], expected.estimate, expected.low, expected.high)
