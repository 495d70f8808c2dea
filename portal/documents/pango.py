"""Pango, the one system library that PDFs need.

Run as a script, it installs Pango where it may, or prints the command that does.
It also tells if HarfBuzz-Subset is missing, which WeasyPrint can still do without.
"""

import importlib
import logging
import os
import shutil
import subprocess
import sys

# By package manager
COMMANDS = {
    "apt-get": "apt-get install -y libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "dnf": "dnf install -y pango",
    "apk": "apk add pango",
    "pacman": "pacman -S --noconfirm pango",
    "brew": "brew install pango",
}
SUBSET_COMMANDS = {
    "apt-get": "apt-get install -y libharfbuzz-subset0",
    "dnf": "dnf install -y harfbuzz",
    "apk": "apk add harfbuzz-subset",
    "pacman": "pacman -S --noconfirm harfbuzz",
    "brew": "brew install harfbuzz",
}
SUBSET = "HarfBuzz-Subset"  # as WeasyPrint's warnings call it


class SubsetWarningFilter(logging.Filter):
    """Drops the warning that HarfBuzz-Subset is missing, which comes for each font of each PDF."""

    def __init__(self, *, keep_first: bool) -> None:
        super().__init__()
        self._keep_next = keep_first

    def filter(self, record: logging.LogRecord) -> bool:
        if SUBSET not in str(record.msg) or record.levelno > logging.WARNING:
            return True
        keep, self._keep_next = self._keep_next, False
        return keep


def is_present() -> bool:
    """Return whether WeasyPrint finds Pango."""
    return _probe().returncode == 0


def require() -> None:
    try:
        importlib.import_module("weasyprint")
    except OSError:
        raise SystemExit(_advice()) from None


def install() -> None:
    """Install Pango if it is missing and we may. Otherwise, print the command that is needed."""
    probe = _probe()
    if probe.returncode == 0:
        if SUBSET in probe.stderr:
            command = _with_sudo(SUBSET_COMMANDS)
            print(f"Hint: later releases of WeasyPrint will need {SUBSET}: {command}")  # noqa: T201
        return
    manager = _manager()
    if manager == "brew" or _is_root():
        print("Installing Pango, which the PDFs need …", flush=True)  # noqa: T201
        if manager == "apt-get":
            subprocess.run(["apt-get", "update", "-qq"], check=False)
        subprocess.run(COMMANDS[manager], shell=True, check=False)
    require()


def _probe() -> subprocess.CompletedProcess[str]:
    """Import WeasyPrint in a fresh process, since a failed import cannot be tried again."""
    command = [sys.executable, "-W", "default", "-c", "import weasyprint"]
    return subprocess.run(command, capture_output=True, text=True, errors="replace")


def _manager() -> str:
    return next(filter(shutil.which, COMMANDS), "apt-get")


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _with_sudo(commands: dict[str, str]) -> str:
    manager = _manager()
    sudo = "" if manager == "brew" or _is_root() else "sudo "
    return sudo + commands[manager]


def _advice() -> str:
    command = _with_sudo(COMMANDS)
    return f"PDFs need the Pango library. Install it, and start again:\n\n  {command}\n"


if __name__ == "__main__":
    install()
