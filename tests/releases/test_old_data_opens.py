import os
import sqlite3
import subprocess
import sys
import tarfile
from contextlib import closing
from pathlib import Path

import pytest

pytestmark = pytest.mark.long

HERE = Path(__file__).parent


@pytest.mark.parametrize("dump", sorted(HERE.glob("*.tar.xz")), ids=lambda dump: dump.name)
def test_a_releases_database_migrates_and_verifies(dump, tmp_path):
    with tarfile.open(dump) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            target = tmp_path / member.name
            target.parent.mkdir(parents=True, exist_ok=True)
            target.write_bytes(archive.extractfile(member).read())
    with closing(sqlite3.connect(tmp_path / "portal.sqlite3")) as database:
        database.executescript((tmp_path / "dump.sql").read_text(encoding="utf-8"))
        (bills,) = database.execute("SELECT count(*) FROM billing_bill").fetchone()

    def portal(command):
        return subprocess.run(
            [sys.executable, HERE.parents[1] / "manage.py", command],
            env={"PATH": os.environ["PATH"], "PORTAL_DATA_DIR": str(tmp_path)},
            stdout=subprocess.PIPE,
            text=True,
            check=True,
        ).stdout

    portal("migrate")
    assert bills > 10
    assert f"All is in order: {bills} bills" in portal("verify")
