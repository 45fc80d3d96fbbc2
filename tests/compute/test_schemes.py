"""What the reference files do not cover: prediction, standards, impact and means."""

import math

import numpy as np
import pytest
from scipy import stats

import epi_widgets as ew

WHICKHAM = ew.datasets.whickham()


def test_prediction_interval():
    result = ew.pool(ew.datasets.bcg(), "rr", "reml")
    reach = stats.t.ppf(0.975, 11) * math.hypot(math.sqrt(result.tau2), result.se)
    assert result.prediction == pytest.approx(result.estimate * np.exp([-reach, reach]))
    assert ew.pool(ew.datasets.batting(), "rr", "reml").prediction is None


def test_prediction_interval_and_smr_agree_with_r():
    # metafor 3.8.1's predict(pi.type = "riley"), and poisson.test.
    prediction = ew.pool(ew.datasets.bcg(), "rr", "dl").prediction
    assert prediction == pytest.approx((0.135492567068, 1.769335498652), rel=1e-8)
    for counts, limits in (
        ((15, 10), (0.839538613278, 2.474021887149)),
        ((0, 2.5), (0, 1.47555178165)),
    ):
        result = ew.smr(*counts)
        assert (result.low, result.high) == pytest.approx(limits, rel=1e-8)


def test_reml_takes_the_higher_of_two_peaks():
    random, two_peaked = np.random.default_rng(5), 0
    grid = np.concatenate([[0], np.geomspace(1e-5, 1e3, 3000)])[:, None]
    for _ in range(150):
        y, v = random.standard_t(2, 4), random.lognormal(-2, 2.5, 4)

        def likelihood(tau2, y=y, v=v):
            w = 1 / (v + tau2)
            mean = (w * y).sum(-1, keepdims=True) / w.sum(-1, keepdims=True)
            return np.log(w).sum(-1) - np.log(w.sum(-1)) - (w * (y - mean) ** 2).sum(-1)

        table = ew.MeanStrata([1] * 4, y, v**0.5, [1] * 4, [0] * 4, [0] * 4)
        assert likelihood(ew.pool(table, weights="reml").tau2) >= likelihood(grid).max() - 1e-10
        rising = np.diff(likelihood(grid)) > 0
        two_peaked += (rising[1:] & ~rising[:-1]).any()
    assert two_peaked


def test_standard_by_label_is_the_same_as_in_order():
    by_label = ew.pool(WHICKHAM, "rd", standard={"65+": 1, "18-44": 3, "45-64": 2})
    assert by_label.scheme == "standard"
    assert by_label.standard == pytest.approx([1 / 2, 1 / 3, 1 / 6])
    assert by_label.exposed.estimate == pytest.approx(19 / 288 / 2 + 78 / 245 / 3 + 42 / 49 / 6)
    assert by_label.exposed.estimate - by_label.unexposed.estimate == pytest.approx(
        by_label.estimate
    )


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"standard": [1, 2]}, "2 weights for 3"),
        ({"standard": [1, -2, 1]}, "45-64.*negative"),
        ({"standard": [0, 0, 0]}, "all 0"),
        ({"standard": {"18-44": 1}}, "no weight for '45-64'"),
        ({"standard": [1, 1, 1], "weights": "mh"}, "does not apply"),
        ({"weights": "standard"}, "need a standard"),
        ({"measure": "rr", "weights": "peto"}, "Choose from: mh, iv, crude, dl"),
    ],
)
def test_bad_options(options, words):
    with pytest.raises(ValueError, match=words):
        ew.pool(WHICKHAM, **options)


def test_standardised_ratio_is_the_mean_of_ratios_under_its_shown_weights():
    result = ew.analyze(ew.datasets.doctors(), weights="smr")
    assert result.summary.weights @ result.strata.estimate == pytest.approx(result.summary.estimate)


def test_leaving_a_stratum_out_is_said_to_change_the_standard():
    notes = ew.pool(ew.Strata([8, 3], [5, 0], [98, 9], [115, 0]), "rr", "exposed").notes
    assert "changes the standard population" in notes[1]


def test_crude_means_are_those_of_the_people_together():
    random = np.random.default_rng(2)
    groups = [[random.normal(shift, 2, n) for shift, n in ((0, 5), (9, 30))] for _ in range(2)]
    table = ew.MeanStrata(
        *[[f(x) for x in group] for group in groups for f in (len, np.mean, stats.tstd)]
    )
    crude, welch = (
        ew.pool(table, weights="crude"),
        stats.ttest_ind(*map(np.concatenate, groups), equal_var=False),
    )
    assert crude.estimate / crude.se == pytest.approx(welch.statistic)


def test_impact():
    harmful, helpful = ew.Strata(30, 10, 70, 90), ew.Strata(10, 40, 90, 60)
    impact = ew.analyze(harmful, "rr").impact
    assert impact.attributable_exposed.estimate == pytest.approx(2 / 3)
    assert impact.attributable_population == pytest.approx((0.2 - 0.1) / 0.2)
    assert ew.analyze(helpful, "rr").impact.prevented_exposed.estimate == pytest.approx(0.75)
    assert "rare" in ew.analyze(harmful, "or").impact.notes[0]
    result = ew.analyze(helpful, "rd")
    assert result.impact.number_needed == pytest.approx(
        (1 / 0.3, -1 / result.summary.low, -1 / result.summary.high)
    )
    spanning = ew.analyze(WHICKHAM, "rd")
    assert spanning.impact.number_needed.high < 0
    assert "to ∞, and on to one fewer" in spanning.to_html()


def test_cases_need_person_time():
    with pytest.raises(ew.TableError, match=r"Stratum 1, cell time0.*3 cases"):
        ew.RateStrata(1, 3, 10, 0)
