"""PFDavg, frequency and MTTF against closed forms."""

import math

import pytest

import fta_cli
from tests.engine.support import system
from tests.support import close, model_of


def mean_decay(x):
    return -math.expm1(-x) / x


@pytest.mark.parametrize(
    ("k", "n", "survival"), [(1, 1, {1: 1}), (2, 2, {1: 2, 2: -1}), (2, 3, {2: 3, 3: -2})]
)
def test_pfd_avg_of_1oo1_1oo2_and_2oo3(core, k, n, survival):
    """The availability is a sum of terms c·exp(-jλt), each with a plain mean."""
    rate, interval = 1e-5, 8760
    result = fta_cli.curve(system(k, n, {"rate": rate, "test_interval": interval}, "7 y"), points=2)
    assert result.mean == close(
        1 - sum(c * mean_decay(j * rate * interval) for j, c in survival.items()), 1e-8
    )
    peak = 1 - sum(c * math.exp(-j * rate * interval) for j, c in survival.items())
    assert (result.max, result.mean_frequency) == (close(peak, 1e-9), close(peak / interval, 1e-8))
    assert (result.sil, result.mttf) == (1 if n == 1 else 2, None)


def test_the_mean_sees_a_short_repair_after_a_long_interval():
    law = {"rate": 1e-13, "test_interval": 10_000, "mttr": 0.05}
    expected = 1e-13 * (10_000 / 2 + 0.05 * 9 / 10)
    assert fta_cli.curve(system(1, 1, law, 100_000)).mean == close(expected, 1e-7)


def test_staggered_tests_take_five_eighths():
    events = {
        "a": {"rate": 1e-12, "test_interval": 100},
        "b": {"rate": 1e-12, "test_interval": 100, "first_test": 50},
    }
    model = model_of({"top": {"and": ["a", "b"]}, "events": events}, time=1050)
    area = 1e-24 * (50**3 / 3 + 1000 * 5 / 24 * 100**2)
    assert fta_cli.curve(model).mean == close(area / 1050, 1e-8)


def test_a_repairable_pair_and_its_frequency(core):
    rate, repair, end = 1e-3, 0.1, 500
    result = fta_cli.curve(system(2, 2, {"rate": rate, "repair_rate": repair}, end), at=[20])
    total, limit = rate + repair, rate / (rate + repair)
    q = limit * (1 - math.exp(-20 * total))
    [point] = result.points
    assert point == (20, close(q * q), close(1 - q * q), close(2 * q * (1 - q) * rate))
    mean_q = limit * (1 - mean_decay(total * end))
    mean_square = limit**2 * (1 - 2 * mean_decay(total * end) + mean_decay(2 * total * end))
    assert (result.mean, result.mean_frequency) == (
        close(mean_square, 1e-8),
        close(2 * rate * (mean_q - mean_square), 1e-8),
    )


@pytest.mark.parametrize(
    ("k", "n", "law", "mttf"),
    [
        (2, 2, {"rate": 1e-9}, 1.5e9),
        (2, 3, {"rate": 10}, 5 / 60),
        *[
            (
                1,
                1,
                {"weibull": {"scale": 100, "shape": b, "shift": 7}},
                7 + 100 * math.gamma(1 + 1 / b),
            )
            for b in (0.2, 1.5, 300)
        ],
        (1, 1, {"rate": 0}, math.inf),
    ],
)
def test_mttf(k, n, law, mttf):
    assert fta_cli.curve(system(k, n, law)).mttf == close(mttf, 1e-7)


def test_infant_mortality_has_a_finite_mean_frequency():
    result = fta_cli.curve(system(1, 1, {"weibull": {"scale": 100, "shape": 0.3}}, 100))
    assert result.mean_frequency == close((1 - 1 / math.e) / 100, 1e-6)
    assert (result.points[0].frequency, result.warnings) == (math.inf, ())


@pytest.mark.parametrize(
    ("p", "sil"), [(0.1, 0), (0.0999, 1), (0.01, 1), (1e-3, 2), (1e-4, 3), (1e-7, 4)]
)
def test_sil_bands(p, sil):
    result = fta_cli.curve(system(1, 1, p))
    assert (result.sil, result.mean, result.mean_frequency) == (sil, p, None)
