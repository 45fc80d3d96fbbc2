"""`python -m tests.reference_sources` rewrites tests/data/reference/packages.json.

It needs statsmodels, and R with the packages that packages.R names. It never calls our own code.
"""

import json
import subprocess
import tempfile
from pathlib import Path

import statsmodels
from statsmodels.stats.proportion import confint_proportions_2indep

HERE = Path(__file__).parent
REFERENCE = HERE.parent / "data" / "reference"
STRATIFIED = ("whickham", "berkeley", "smoking_by_sex", "doctors", "warfarin", "stroke_stay")
# Our measure and interval, and statsmodels' words for them. Its score interval of a difference is
# left out: version 0.15 gives 0.0526 to 0.3440 for 56/70 against 48/80, and SAS 0.0528 to 0.3382.
TWO_PROPORTIONS = {
    ("rd", "newcombe"): {"compare": "diff", "method": "newcomb"},
    ("rr", "score"): {"compare": "ratio", "method": "score", "correction": False},
}


def tables():
    """Some classic tables, and the first and the last stratum of each alone."""
    known = json.loads((REFERENCE / "computed.json").read_text(encoding="utf-8"))["data"]
    found = {name: known[name] for name in STRATIFIED}
    for name in ("whickham", "smoking_by_sex", "doctors", "warfarin"):
        for place, index in (("first", 0), ("last", -1)):
            found[f"{name}_{place}"] = {
                key: [value[index]] if isinstance(value, list) else value
                for key, value in known[name].items()
            }
    return found


def from_r(data):
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "tables.json")).write_text(json.dumps(data))
        return json.loads(subprocess.check_output(["Rscript", HERE / "packages.R", file]))


def from_statsmodels(data):
    for name, table in data.items():
        if table["kind"] != "counts":
            continue
        a, b, c, d = (sum(table[cell]) for cell in "abcd")
        for (measure, interval), words in TWO_PROPORTIONS.items():
            low, high = confint_proportions_2indep(a, a + c, b, b + d, **words)
            yield {
                "data": name,
                "call": "pool",
                "args": {"measure": measure, "weights": "crude", "interval": interval},
                "expect": {"low": low, "high": high},
                "source": f"statsmodels {statsmodels.__version__} confint_proportions_2indep",
                "rtol": 1e-7,
            }


def main():
    data = tables()
    lines = ",\n".join(f"  {json.dumps(name)}: {json.dumps(x)}" for name, x in data.items())
    cases = ",\n".join(f"  {json.dumps(x)}" for x in (*from_r(data), *from_statsmodels(data)))
    text = f'{{"data": {{\n{lines}\n}}, "cases": [\n{cases}\n]}}\n'
    (REFERENCE / "packages.json").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
