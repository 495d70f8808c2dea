import json

import pytest
from django.core.management import call_command
from django.utils import translation

from tests.rules.bill.build import case, price


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_case_file_becomes_one_line_of_json(tmp_path, capsys, encoding):
    path = tmp_path / "case.json"
    path.write_text(json.dumps(case(price("30", name="Wärme")), ensure_ascii=False), encoding)
    call_command("calculate", path)
    [line] = capsys.readouterr().out.splitlines()
    bill = json.loads(line)
    assert (bill["lines"][0]["name"], bill["gross"]) == ("Wärme", "1303.05")


def test_the_command_goes_on_after_a_refusal_and_fails_at_the_end(tmp_path, capsys):
    missing, faulty, good = (tmp_path / f"{name}.json" for name in ("missing", "faulty", "good"))
    faulty.write_text("[]")
    good.write_text(json.dumps(case()))
    with translation.override("de"), pytest.raises(SystemExit) as stop:
        call_command("calculate", missing, faulty, good)
    out, err = capsys.readouterr()
    assert stop.value.code == 1
    assert json.loads(out)["net"] == "1095.00"
    assert err.startswith(f"{missing}: ")
    assert f"{faulty}: case: " in err
    assert "a JSON object" in err
