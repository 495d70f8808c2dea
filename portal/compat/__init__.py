"""Keeps released import paths and names working after a move or a rename.

`moved_modules` and `renamed` are the two tables. The product itself uses nothing from here.
"""

import sys

from portal.compat.finder import Finder
from portal.compat.moved_modules import MODULES
from portal.compat.renamed import NAMES


def install() -> None:
    """Make Python's imports know the old names. No module is loaded before it is asked for."""
    finder = Finder(MODULES, NAMES)
    # First, or a moved package's files would be loaded a second time under their old path.
    sys.meta_path.insert(0, finder)
    finder.add_old_names(sys.modules["portal"])
