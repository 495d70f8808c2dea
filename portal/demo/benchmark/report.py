"""What can be measured, the targets, and the figures as a person reads them."""

from collections.abc import Iterator, Mapping
from typing import Any

AT_MOST = {
    "bill_vs_plain_render": 0.9,
    "growth_10x": 1.15,
    "page_growth_100x": 1.5,
    "worker_memory_mb": 300,
}
AT_LEAST = {"two_workers_speedup": 1.7}
# In the order of a run. The largest database comes last, since its writing lingers on the disk.
KEYS = [
    "calculator_ms",
    "page_vs_bare_view",
    "growth_10x",
    "bill_vs_plain_render",
    "two_workers_speedup",
    "worker_memory_mb",
    "customers_during_run",
    "adviser_ms",
    "page_growth_100x",
]


def rounded(figure: Any) -> Any:
    if isinstance(figure, Mapping):
        return {key: rounded(value) for key, value in figure.items()}
    return round(figure, 3 if figure < 10 else 1) if isinstance(figure, float) else figure


def lines(figures: Mapping[str, Any], indent: str = "") -> Iterator[str]:
    for key, value in figures.items():
        if isinstance(value, Mapping):
            yield indent + key
            yield from lines(value, indent + "  ")
        elif value is None:
            yield f"{indent + key:<36}not measured"
        else:
            yield f"{indent + key:<36}{value!s:<12}{_verdict(key, value)}".rstrip()


def _verdict(key: str, value: float) -> str:
    if key in AT_MOST:
        return f"{'holds' if value <= AT_MOST[key] else 'MISSED'}: at most {AT_MOST[key]}"
    if key in AT_LEAST:
        return f"{'holds' if value >= AT_LEAST[key] else 'MISSED'}: at least {AT_LEAST[key]}"
    return ""
