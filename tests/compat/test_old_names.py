"""Each way to use an old name, on a small package of its own."""

import pickle
import sys
from importlib import import_module, resources
from pkgutil import resolve_name
from unittest import mock

import pytest

from portal.compat.finder import Finder

LETTERS = """
import enum

FEE = 3

def fee():
    return FEE

class Level(enum.Enum):
    FIRST = 1

class Reminder:
    days = 14

    def __init_subclass__(cls, tone="kind"):
        cls.tone = tone

    def send(self):
        return f"{self.text()} in {self.days} days"

    def text(self):
        return "pay"

    @property
    def total(self):
        return 100

    @classmethod
    def create(cls):
        return cls()

class LastReminder(Reminder):
    def text(self):
        return "pay now"
"""
FILES = {
    "__init__.py": "",
    "jobs.py": "def run(): ...",
    "money.py": "def __getattr__(name):\n    return name.upper()",
    "dunning/__init__.py": "",
    "dunning/letters.py": LETTERS,
    "dunning/plans.py": "",
}
MODULES = {
    "shop.errands": "shop.jobs",
    "shop.lawful": "shop.dunning",
    "shop.lawful.notes": "shop.dunning.letters",
}
NAMES = {
    "shop.errands:see_to": "shop.jobs:run",
    "shop.money:CHARGE": "shop.dunning.letters:FEE",
    "shop.lawful.notes:Nudge": "shop.dunning.letters:Reminder",
    "shop.lawful.notes:Nudge.words": "shop.dunning.letters:Reminder.text",
    "shop.lawful.notes:Nudge.sum": "shop.dunning.letters:Reminder.total",
    "shop.lawful.notes:Nudge.make": "shop.dunning.letters:Reminder.create",
    "shop.lawful.notes:Nudge.grace": "shop.dunning.letters:Reminder.days",
    "shop.lawful.notes:Level.MILD": "shop.dunning.letters:Level.FIRST",
}

pytestmark = pytest.mark.filterwarnings("ignore:shop:DeprecationWarning")


@pytest.fixture(autouse=True)
def _shop(tmp_path, monkeypatch):
    for name, source in FILES.items():
        file = tmp_path / "shop" / name
        file.parent.mkdir(exist_ok=True)
        file.write_text(source)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "meta_path", [Finder(MODULES, NAMES), *sys.meta_path])
    yield
    for name in [name for name in sys.modules if name.partition(".")[0] == "shop"]:
        del sys.modules[name]


@pytest.fixture
def letters():
    return import_module("shop.dunning.letters")


@pytest.mark.parametrize(
    ("program", "new"),
    [
        ("import shop.errands; it = shop.errands", "shop.jobs"),
        ("import shop.errands as it", "shop.jobs"),
        ("from shop import errands as it", "shop.jobs"),
        ("import shop; it = shop.errands", "shop.jobs"),
        ("import shop.lawful.plans as it", "shop.dunning.plans"),
        ("import shop.lawful.notes as it", "shop.dunning.letters"),
        ("from shop.lawful import notes as it", "shop.dunning.letters"),
        ("from shop.errands import see_to as it", "shop.jobs.run"),
        ("from shop.jobs import see_to as it", "shop.jobs.run"),
        ("from shop.money import CHARGE as it", "shop.dunning.letters.FEE"),
        ("from shop.lawful.notes import Nudge as it", "shop.dunning.letters.Reminder"),
        ("import shop.lawful.notes as n; it = n.Nudge.words", "shop.dunning.letters.Reminder.text"),
        ("import shop.lawful.notes as n; it = n.Level.MILD", "shop.dunning.letters.Level.FIRST"),
    ],
)
def test_an_old_program_gets_the_same_object_and_a_warning_at_its_own_line(program, new):
    names = {}

    with pytest.deprecated_call(match=f"use {new}$") as caught:
        exec(compile(program, "theirs.py", "exec"), names)

    assert names["it"] is resolve_name(new)
    assert {each.filename for each in caught} == {"theirs.py"}


@pytest.mark.filterwarnings("error")
def test_the_new_names_do_not_warn(letters):
    class Mine(letters.Reminder, tone="firm"):
        def text(self):
            return "please " + super().text()

    assert (Mine().send(), Mine.tone) == ("please pay in 14 days", "firm")


def test_old_names_resolve_from_strings_and_pickles(letters):
    assert resolve_name("shop.lawful.notes:Nudge") is letters.Reminder
    assert resolve_name("shop.lawful.notes.Nudge") is letters.Reminder
    assert pickle.loads(b"cshop.lawful.notes\nNudge\n.") is letters.Reminder


def test_a_patch_at_the_old_path_reaches_the_moved_module(letters):
    with mock.patch("shop.lawful.notes.FEE", 5):
        assert letters.fee() == 5
    assert letters.fee() == 3


def test_a_module_keeps_its_own_path_files_and_getattr():
    assert import_module("shop.lawful").__spec__.name == "shop.dunning"
    assert (resources.files("shop.dunning") / "plans.py").is_file()
    assert import_module("shop.money").euro == "EURO"


def test_what_never_existed_is_still_missing():
    with pytest.raises(ModuleNotFoundError, match=r"shop\.lawful\.nothing"):
        import_module("shop.lawful.nothing")
    with pytest.raises(AttributeError, match=r"'shop\.jobs' has no attribute 'nothing'"):
        resolve_name("shop.errands:nothing")


def test_old_members_are_read_and_written_as_the_new_ones(letters):
    reminder = letters.LastReminder.make()
    reminder.grace = 7

    assert (reminder.words(), reminder.sum) == ("pay now", 100)
    assert reminder.send() == "pay now in 7 days"
    del reminder.grace
    assert reminder.days == 14


def test_an_override_under_the_old_name_is_still_called(letters):
    with pytest.deprecated_call(match=r"use shop\.dunning\.letters\.Reminder\.text$"):

        class Mine(letters.Nudge, tone="firm"):
            grace = 10

            def words(self):
                return "please " + super().words()

    assert (Mine().send(), Mine.tone) == ("please pay in 10 days", "firm")
    assert isinstance(Mine(), letters.Reminder)


def test_overrides_under_old_and_new_names_reach_each_other_through_super(letters):
    class Polite:
        def words(self):
            return "please " + super().words()

    class Old(Polite, letters.LastReminder):
        def words(self):
            return "do " + super().words()

    class New(Old):
        def text(self):
            return super().text() + "!"

    assert New().send() == "do please pay now! in 14 days"
