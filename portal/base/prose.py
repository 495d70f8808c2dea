"""The little markup that legal texts use: paragraphs, "# " headings and "- " list items."""

import itertools

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString, mark_safe


def as_html(text: str, heading_level: int = 2) -> SafeString:
    """Everything else in the text is escaped."""
    parts = []
    for marker, group in itertools.groupby((line.strip() for line in text.splitlines()), _marker):
        lines = [(line.removeprefix(marker or ""),) for line in group]
        if marker == "- ":
            parts.append(format_html("<ul>{}</ul>", format_html_join("", "<li>{}</li>", lines)))
        elif marker == "# ":
            parts.append(format_html_join("", f"<h{heading_level}>{{}}</h{heading_level}>", lines))
        elif marker == "":
            parts.append(format_html("<p>{}</p>", format_html_join(mark_safe("<br>"), "{}", lines)))
    return mark_safe("\n".join(parts))


def _marker(line: str) -> str | None:
    if not line:
        return None
    return line[:2] if line[:2] in ("# ", "- ") else ""
