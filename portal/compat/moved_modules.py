"""Modules and packages that have moved: the released path, and today's.

A package takes its submodules along. One that went elsewhere, or has a new name, gets its own row.
If the old path is still in use, as when a module becomes a package, list its names in `renamed`.
"""

MODULES = {
    "portal.base.prepared": "portal.compat.prepared",
    "portal.documents.borders": "portal.documents.speedups.borders",
    "portal.documents.lines": "portal.documents.speedups.lines",
    "portal.documents.standing": "portal.documents.speedups.shared_pages",
    "portal.documents.styles": "portal.documents.speedups.styles",
}
