"""Read our numbers out of a transfer's text, as people type them. Plain Python."""

import re
from dataclasses import dataclass
from string import digits

from portal.formats.text import fold

LOOKALIKES = str.maketrans("OIL", "011")
SHORTEST = 5  # anything shorter is as likely a year, a day or a house number
LONGEST_TEXT = 400
INVOICE = re.compile(
    r"(?<![0-9])(?:R[EG]?\W{0,3}(20\d\d)\W{0,3}(\d{1,6})|(20\d\d)\W{0,3}(\d{6}))\b"
)
LEGAL_FORMS = {"gmbh", "mbh", "ohg", "gbr", "und", "herr", "frau"}


@dataclass(frozen=True)
class Quoted:
    numbers: set[str]  # as our records may hold them, with their letters
    invoices: set[str]
    bare: set[str]  # the digits alone


def quoted_in(text: str) -> Quoted:
    """Return all that could be a contract, customer or invoice number in a text."""
    text = re.sub(r"[0-9OIL]{4,}", _as_digits, text[:LONGEST_TEXT].upper())
    words = re.findall(r"[A-Z]+|[0-9]+", text)
    # Banks break lines anywhere, and people put spaces and dots into numbers.
    joined = {"".join(words[i : i + n]) for n in (1, 2, 3, 4) for i in range(len(words))}
    joined |= {letter + run for letter, run in re.findall(r"([A-Z])\W?([0-9]+)", text)}
    joined |= {word.strip(".,;:()") for word in text.split()}
    numbers = {word for word in joined if len(word) >= SHORTEST and not word.isalpha()}
    invoices = {
        f"R{found[1] or found[3]}-{int(found[2] or found[4]):06}"
        for found in INVOICE.finditer(text)
    }
    return Quoted(numbers, invoices, {word for word in numbers if word.isdigit()})


def one_slip_from(number: str) -> set[str]:
    """Return the numbers that differ by one digit: wrong, missing, extra, or swapped."""
    cuts = [(number[:index], number[index:]) for index in range(len(number) + 1)]
    return {
        *(left + right[1:] for left, right in cuts),
        *(left + right[1:2] + right[:1] + right[2:] for left, right in cuts),
        *(
            left + digit + right[skip:]
            for left, right in cuts
            for digit in digits
            for skip in (0, 1)
        ),
    }


def name_words(name: str) -> set[str]:
    """Return the words of a name for comparing, without short words, titles and legal forms."""
    return set(re.findall(r"[^\W\d_]{3,}", fold(name))) - LEGAL_FORMS


def _as_digits(found: re.Match[str]) -> str:
    is_number = sum(char.isdigit() for char in found[0]) >= 2
    return found[0].translate(LOOKALIKES) if is_number else found[0]
