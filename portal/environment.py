"""Where this installation keeps its state, and whether it is a real one."""

import os
import secrets
from pathlib import Path
from urllib.parse import urlsplit

PACKAGE = Path(__file__).resolve().parent
# Holds `templates`, `static` and `locale`. A wheel has them inside the package.
ASSETS = PACKAGE if (PACKAGE / "templates" / "documents" / "print.css").exists() else PACKAGE.parent
LOOPBACK_HOSTS = ["127.0.0.1", "localhost", "[::1]"]


def data_dir() -> Path:
    """`PORTAL_DATA_DIR`, else `data` in a checkout, else a folder in the user's home."""
    is_checkout = (PACKAGE.parent / "manage.py").exists()
    default = PACKAGE.parent / "data" if is_checkout else "~/.local/share/stadtwerk-portal"
    folder = Path(os.environ.get("PORTAL_DATA_DIR") or default).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise SystemExit(f"PORTAL_DATA_DIR: cannot use {folder}: {error.strerror}") from None
    return folder


def secret_key(folder: Path) -> str:
    """Made once and kept, so that logins and emailed links survive a restart."""
    path = folder / "secret-key"
    if not path.exists():
        draft = folder / f"secret-key.{os.getpid()}"
        draft.touch(mode=0o600)
        draft.write_text(secrets.token_urlsafe(50))
        if path.exists():
            draft.unlink()
        else:
            draft.replace(path)
    return path.read_text().strip()


def demo_address_file(folder: Path) -> Path:
    """Where the demo notes its port, so that other commands write the same links into mails."""
    return folder / "demo-address"


def local_url(folder: Path) -> str:
    path = demo_address_file(folder)
    return path.read_text().strip() if path.exists() else "http://127.0.0.1:8000"


def host_of(url: str) -> str:
    host = urlsplit(url).hostname or ""
    return f"[{host}]" if ":" in host else host
