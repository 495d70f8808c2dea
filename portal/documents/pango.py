"""Pango, the one system library that PDFs need.

Run as a script, it installs Pango where it may, or prints the command that does.
"""

import importlib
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


def is_present() -> bool:
    """Asks a fresh process, since a failed import of WeasyPrint cannot be tried again."""
    probe = subprocess.run([sys.executable, "-c", "import weasyprint"], capture_output=True)
    return probe.returncode == 0


def require() -> None:
    try:
        importlib.import_module("weasyprint")
    except OSError:
        raise SystemExit(_advice()) from None


def install() -> None:
    if is_present():
        return
    manager = _manager()
    if manager == "brew" or _is_root():
        print("Installing Pango, which the PDFs need …", flush=True)  # noqa: T201
        if manager == "apt-get":
            subprocess.run(["apt-get", "update", "-qq"], check=False)
        subprocess.run(COMMANDS[manager], shell=True, check=False)
    require()


def _manager() -> str:
    return next(filter(shutil.which, COMMANDS), "apt-get")


def _is_root() -> bool:
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _advice() -> str:
    manager = _manager()
    sudo = "" if manager == "brew" or _is_root() else "sudo "
    command = sudo + COMMANDS[manager]
    return f"PDFs need the Pango library. Install it, and start again:\n\n  {command}\n"


if __name__ == "__main__":
    install()
