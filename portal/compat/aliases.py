"""Old names on modules and classes, which warn and lead to the new ones."""

import warnings
from collections.abc import Mapping
from pkgutil import resolve_name
from types import ModuleType
from typing import Any, NamedTuple


class Rename(NamedTuple):
    """A row of a table, with both names as `pkgutil.resolve_name` reads them."""

    old: str
    new: str

    def warn(self) -> None:
        """Warn at the line that made Python call our caller."""
        old, new = (name.replace(":", ".").rstrip(".") for name in self)
        warnings.warn(f"{old} is deprecated: use {new}", DeprecationWarning, stacklevel=3)


def add_to_module(module: ModuleType, renames: Mapping[str, Rename]) -> None:
    """Make the module answer to these names. They stay out of `dir` and of `import *`."""
    own = vars(module).get("__getattr__")

    def __getattr__(name: str) -> Any:
        if rename := renames.get(name):
            rename.warn()
            return resolve_name(rename.new)
        if own:
            return own(name)
        message = f"module {module.__name__!r} has no attribute {name!r}"
        raise AttributeError(message, name=name, obj=module)

    vars(module)["__getattr__"] = __getattr__


def add_to_class(owner: Any, rename: Rename) -> None:
    """Make the class answer to a member's old name, and honour subclasses that override it."""
    member = _OldMember(rename)
    setattr(owner, member.old, member)
    own = vars(owner).get("__init_subclass__")

    def __init_subclass__(cls: Any, /, **options: Any) -> None:
        names = {member.old, member.new}
        nearest = next(vars(base) for base in cls.__mro__ if names & vars(base).keys())
        if member.new not in nearest and not isinstance(nearest[member.old], _OldMember):
            rename.warn()
            setattr(cls, member.new, nearest[member.old])
        (own.__get__(None, cls) if own else super(owner, cls).__init_subclass__)(**options)

    owner.__init_subclass__ = classmethod(__init_subclass__)


class _OldMember:
    """A descriptor that passes reading, writing and deleting on to the new name."""

    def __init__(self, rename: Rename) -> None:
        self._rename = rename
        self.old, self.new = (name.rpartition(".")[2] for name in rename)

    def __get__(self, instance: Any, owner: type) -> Any:
        self._rename.warn()
        subject = owner if instance is None else instance
        # An override under the old name gets here through `super()`, and must not get itself back.
        for base in reversed(owner.__mro__):
            if not isinstance(vars(base).get(self.old, self), _OldMember):
                return getattr(super(base, subject), self.new)
        return getattr(subject, self.new)

    def __set__(self, instance: Any, value: Any) -> None:
        self._rename.warn()
        setattr(instance, self.new, value)

    def __delete__(self, instance: Any) -> None:
        self._rename.warn()
        delattr(instance, self.new)
