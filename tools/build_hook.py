"""Puts the templates, the static files and the compiled German catalog into the wheel's package."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polib
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

CATALOG = Path("locale", "de", "LC_MESSAGES", "django.po")


class IncludeAssets(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = TemporaryDirectory()
        if version == "editable":  # it reads them from the checkout
            return
        compiled = str(Path(self._scratch.name, "django.mo"))
        polib.pofile(str(self.root / CATALOG)).save_as_mofile(compiled)
        build_data["force_include"] |= {
            str(Path(self.root, "templates")): "portal/templates",
            str(Path(self.root, "static")): "portal/static",
            compiled: f"portal/{CATALOG.with_suffix('.mo').as_posix()}",
        }

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
