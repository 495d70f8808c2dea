"""Whatever a file holds, it gives a result or a refusal."""

import gzip
import random
import re
import zipfile

import pytest

from portal.formats import limits
from portal.formats.recognise import UnknownFile, read
from portal.formats.summary import summary
from portal.rules.messages import Refusal
from tests.formats import files, samples
from tests.formats.files import lines, refusal, xlsx, zipped

RETURN = files.entry("-83", files.tag("AmtDtls/InstdAmt/Amt", "80") + samples.REASON)
SEEDS = [
    files.camt(files.balance("OPBD", "1"), files.balance("CLBD", "2"), samples.BATCH, RETURN),
    samples.RETURNED,
    files.mscons([*samples.METER, *samples.reading()]),
    files.mscons([samples.LOCATION, *files.load_curve("1.29.0", "2026-10-25", "220:1", "67:2")]),
    lines(samples.HEADINGS, "004711;1.8.0;30.09.2026;1.234,5", "004712;HT;2026-09-30T22:00Z;7"),
    zipped({"a.xml": files.camt(samples.BATCH)}, zipfile.ZIP_STORED),
    gzip.compress(samples.RETURNED, mtime=0),
    *samples.AUTUMN.values(),
    *(export.encode() for export in samples.EXPORTS.values()),
    *(
        lines(head, *list(samples.rows_of("autumn", row))[10:14])
        for head, row in samples.PORTALS.items()
    ),
]
WORKBOOK = files.workbook_parts(
    [["Zähler", "Datum", "Stand"], [4711, files.utc("2026-09-30").replace(tzinfo=None), 1.5]]
)
ODD = [
    *[
        '"',
        ";",
        ",",
        ".",
        "-",
        ":",
        "+",
        "?",
        "'",
        "<",
        ">",
        "/",
        "0",
        "00",
        "24:00",
        "99",
        "NaN",
        "1e99",
        "1e-99",
        "1e308",
        "²",
        "٣",
        "€",
        "Z",
        "+19",
        "0001",
        "9999",
    ],
    *["", "\n", "\0", "\ufeff", "9" * 30, "9" * 5000, "31.12.2199", "2026-03-29T02:30+01:00"],
]
TOKEN = re.compile(rb"[0-9]+|[A-Za-z]+|.", re.S)


def mutated(data, chance):
    tokens = TOKEN.findall(data)
    for _ in range(chance.randint(1, 3)):
        at, other = chance.randrange(len(tokens) + 1), chance.randrange(len(tokens) + 1)
        tokens[at : at + chance.choice([0, 1, 1, 1, 5, 40])] = chance.choice(
            [[chance.choice(ODD).encode()], [chance.randbytes(1)], tokens[other : other + 5], []]
        )
    return b"".join(tokens)


def mutant(chance):
    if chance.random() < 0.1:
        name = chance.choice(list(WORKBOOK))
        return zipped({**WORKBOOK, name: mutated(WORKBOOK[name].encode(), chance)})
    return mutated(chance.choice(SEEDS), chance)


def outcome(data):
    try:
        result = read(data)
    except Refusal as refused:
        assert 10 < len(str(refused.message)) < 500
        return "refused"
    assert all(str(warning) for warning in result.warnings)
    return summary(result)["kind"]


@pytest.mark.long
def test_a_damaged_file_gives_a_result_or_a_short_refusal():
    outcomes = {outcome(mutant(random.Random(seed))) for seed in range(1500)}
    assert outcomes == {"refused", "statement", "readings", "intervals", "prices"}


def test_a_file_of_another_kind_is_left_for_other_readers():
    with pytest.raises(UnknownFile):
        read(lines("Kundennummer;Name;PLZ", "1;Erika;01067"))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ('<row><c><v>1</v></c><c r="XFD900000"><v>1</v></c></row>', "columns"),
        ('<row><c><v>1</v></c><c r="SF900000"><v>1</v></c></row>', "cells"),
        ('<row><c><v>1</v></c></row><row r="4000000000"><c><v>1</v></c></row>', "rows"),
        ('<row><c><v>1</v></c><c x=">" r="SF900000"><v>1</v></c></row>', "cells"),
        ('<row><c t="s"><v>0</v></c></row>' * 6000, "Unpacked"),
    ],
    ids=["columns", "cells", "rows", "odd attribute", "copies of one text"],
)
def test_a_small_workbook_that_would_fill_the_memory_is_refused(rows, cause):
    assert cause in refusal(xlsx(rows, strings=f"<sst><si><t>{'x' * 100_000}</t></si></sst>"))


def test_sizes_beyond_the_limits_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", limits.MEGABYTE)
    monkeypatch.setattr(limits, "UNZIPPED_BYTES", limits.MEGABYTE)
    monkeypatch.setattr(limits, "ZIPPED_FILES", 2)
    large = b"x" * (limits.MEGABYTE + 1)
    assert "The file is larger than 1 MB" in refusal(large)
    assert "Unpacked" in refusal(zipped({"a": large}))
    assert "Unpacked" in refusal(gzip.compress(large))
    assert "more than 2 files" in refusal(zipped(dict.fromkeys("abc", "")))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.7", "PDF"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (zipped({"a": "x" * 100})[:40], "damaged"),
        (zipped({}), "no file"),
        (zipped({"a.zip": zipped({})}), "unpack"),
        (zipped({"a": "x"}, zipfile.ZIP_BZIP2), "unusual compression"),
        (zipped({"a": SEEDS[0], "b": SEEDS[2]}), "Only bank statements"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_with_its_cause(data, cause):
    assert cause in refusal(data)
