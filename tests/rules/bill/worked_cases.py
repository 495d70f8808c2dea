"""The cases in `cases/`, and the results that they must give."""

import json
from pathlib import Path

HERE = Path(__file__).parent
EXPECTED = json.loads((HERE / "cases-expected.json").read_bytes())
BILLED = [name for name, result in EXPECTED.items() if "refused" not in result]


def worked(name):
    return json.loads((HERE / "cases" / f"{name}.json").read_bytes())
