"""Keeps a demo database at today's schema, which every later release must open.

python -m tools.dump_release NAME
"""

import os
import sqlite3
import subprocess
import sys
import tarfile
import tempfile
from contextlib import closing
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main(name: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        data = Path(folder)
        environment = {"PATH": os.environ["PATH"], "PORTAL_DATA_DIR": folder}
        for command in (["demo", "--no-serve", "--contracts", "2"], ["billing_run"], ["verify"]):
            subprocess.run(
                [sys.executable, ROOT / "manage.py", *command], env=environment, check=True
            )
        with closing(sqlite3.connect(data / "portal.sqlite3")) as database:
            (data / "dump.sql").write_text("\n".join(database.iterdump()), encoding="utf-8")
        with tarfile.open(ROOT / "tests" / "releases" / f"{name}.tar.xz", "w:xz") as archive:
            archive.add(data / "dump.sql", "dump.sql")
            archive.add(data / "files", "files")


if __name__ == "__main__":
    main(*sys.argv[1:])
