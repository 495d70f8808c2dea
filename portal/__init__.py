"""Customer portal and billing for German municipal electricity suppliers."""

from portal import compat as _compat

_compat.install()
