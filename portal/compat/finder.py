"""The import hook that answers for old module paths, and gives modules their old names."""

import sys
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from portal.compat import aliases
from portal.compat.aliases import Rename


class Finder:
    """A finder for `sys.meta_path`, made from a table of modules and one of names."""

    def __init__(self, modules: Mapping[str, str], names: Mapping[str, str]) -> None:
        self._modules = modules
        # Both by the module that has to answer for the old name today
        self._attributes: dict[str, dict[str, Rename]] = defaultdict(dict)
        self._members: dict[str, list[Rename]] = defaultdict(list)
        for old, new in modules.items():
            package, _, name = old.rpartition(".")
            self._attributes[self._path_today(package)][name] = Rename(old, f"{new}:")
        for old, new in names.items():
            module, _, name = old.partition(":")
            if "." in name:
                self._members[new.partition(":")[0]].append(Rename(old, new))
            else:
                self._attributes[self._path_today(module)][name] = Rename(old, new)

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        """Return a spec for an old path or for a module with old names, and None for all others."""
        if (new := self._path_today(name)) != name:
            loader: Any = _MovedLoader(new)
            return ModuleSpec(name, loader) if find_spec(new) else None
        if name not in self._attributes and name not in self._members:
            return None
        for finder in sys.meta_path[sys.meta_path.index(self) + 1 :]:
            if spec := finder.find_spec(name, path, target):
                loader = _LoaderWithHook(spec.loader, self.add_old_names)
                spec.loader = loader
                return spec
        return None

    def add_old_names(self, module: ModuleType) -> None:
        """Give a module that has just been loaded, and its classes, their old names."""
        if renames := self._attributes.get(module.__name__):
            aliases.add_to_module(module, renames)
        for rename in self._members.get(module.__name__, ()):
            *classes, _member = rename.new.partition(":")[2].split(".")
            owner: Any = reduce(getattr, classes, module)
            aliases.add_to_class(owner, rename)

    def _path_today(self, path: str) -> str:
        """Return where a module is now. The row of its nearest package counts, if it has none."""
        package = path
        while package and package not in self._modules:
            package = package.rpartition(".")[0]
        return self._modules[package] + path.removeprefix(package) if package else path


class _MovedLoader:
    """Loads an old path as the very module that is at the new one."""

    def __init__(self, new: str) -> None:
        self._new = new

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, placeholder: ModuleType) -> None:
        Rename(placeholder.__name__, self._new).warn()
        # An import gives what `sys.modules` holds once the loader is done.
        sys.modules[placeholder.__name__] = import_module(self._new)


class _LoaderWithHook:
    """Wraps a module's own loader, and calls a function once the module has run."""

    def __init__(self, loader: Any, hook: Callable[[ModuleType], None]) -> None:
        self._loader, self._hook = loader, hook

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: ModuleType) -> None:
        self._loader.exec_module(module)
        self._hook(module)
