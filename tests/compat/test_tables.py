"""Every row of the two tables leads to something that exists, and hides nothing."""

import inspect
import subprocess
import sys
import warnings
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name, walk_packages

import pytest

from portal.compat.moved_modules import MODULES
from portal.compat.renamed import NAMES

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def _forget_old_imports():
    """Python remembers an import, so a later use of an old path would not be noticed."""
    yield
    with warnings.catch_warnings(action="ignore"):
        for path in sorted(sys.modules, reverse=True):
            if path.startswith("portal.") and (new := sys.modules[path].__name__) != path:
                package, _, name = path.rpartition(".")
                if new != f"{sys.modules[package].__name__}.{name}":
                    vars(sys.modules[package]).pop(name, None)
                del sys.modules[path]


def told(caught):
    return [str(each.message).rpartition(" ")[2] for each in caught]


@pytest.mark.parametrize(("old", "new"), MODULES.items())
def test_an_old_path_gives_the_moved_module_and_names_its_place(old, new):
    module = import_module(new)
    package, _, name = old.rpartition(".")

    with pytest.deprecated_call() as caught:
        assert getattr(import_module(package), name) is module
        assert import_module(old) is module

    assert new in told(caught)


@pytest.mark.parametrize(("old", "new"), MODULES.items())
def test_an_old_path_hides_no_living_file(old, new):
    package, _, name = old.rpartition(".")
    with warnings.catch_warnings(action="ignore"):
        home = import_module(package).__name__

    for path in {old, f"{home}.{name}"} - {new}:
        place = ROOT.joinpath(*path.split("."))
        assert not place.with_suffix(".py").exists()
        assert not (place / "__init__.py").exists()


def test_a_moved_package_takes_its_submodules_along():
    for old, new in MODULES.items():
        for each in walk_packages(getattr(import_module(new), "__path__", []), f"{new}."):
            path = old + each.name.removeprefix(new)
            with warnings.catch_warnings(action="ignore"):
                assert import_module(path) is import_module(each.name)


@pytest.mark.parametrize(("old", "new"), NAMES.items())
def test_an_old_name_gives_the_renamed_thing_and_names_it(old, new):
    thing = resolve_name(new)

    with pytest.deprecated_call() as caught:
        found = resolve_name(old)

    assert found == thing if inspect.ismethod(thing) else found is thing
    assert new.replace(":", ".") in told(caught)


def test_an_old_name_is_an_error_in_the_product():
    with pytest.raises(DeprecationWarning, match="shared_pages"):
        exec("from portal.documents import standing", {"__name__": "portal.billing.new"})


def test_the_tables_load_neither_django_nor_any_part_of_the_product():
    script = "import sys, portal; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True).split()

    assert "django" not in loaded
    assert {name.split(".")[1] for name in loaded if name.startswith("portal.")} == {"compat"}
