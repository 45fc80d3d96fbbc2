"""Values from R, Stata, SAS, StatXact and textbooks."""

import math
from decimal import Decimal

import pytest

import epi_widgets as ew
from tests.support import REFERENCE_FILES, load_json, table_from

FILES = {name: load_json(f"reference/{name}.json") for name in REFERENCE_FILES}
CASES = [
    pytest.param(content["data"][case["data"]], case, id=f"{name}-{index}-{case['data']}")
    for name, content in FILES.items()
    for index, case in enumerate(content["cases"])
]


def agrees(found, expected, rtol):
    """A number holds to rtol; a printed figure to one unit of its last digit as well."""
    value = float(expected)
    if not math.isfinite(value):
        return found == value or (math.isnan(found) and math.isnan(value))
    unit = 10.0 ** Decimal(expected).as_tuple().exponent if isinstance(expected, str) else 0
    # R's own rounding leaves about 1e-16 where the true value is 0.
    return abs(found - value) <= unit + rtol * abs(value) or max(abs(found), abs(value)) < 1e-14


@pytest.mark.parametrize(("spec", "case"), CASES)
def test_reference_case(spec, case):
    result = getattr(ew, case["call"])(table_from(spec), **case["args"])
    for name, expected in case["expect"].items():
        found = getattr(result, name)
        assert agrees(found, expected, case["rtol"]), f"{name}: {found} against {expected}"
