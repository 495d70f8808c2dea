"""Takes a PDF apart, so that two can be compared."""

import io
import subprocess

from PIL import Image, ImageChops, ImageFilter
from pypdf import PdfReader

MARKS = {b"TJ", b"Tm", b"Tf", b"rg", b"f", b"f*", b"m", b"l", b"re", b"Do", b"BDC"}


def tags(element):
    element = element.get_object()
    if isinstance(element, int):
        return element
    if "/K" not in element:  # it points to a link
        return element["/Type"]
    return element.get("/S"), element.get("/Alt"), [tags(kid) for kid in element["/K"]]


def contents(data):
    reader = PdfReader(io.BytesIO(data))
    resources = reader.pages[0]["/Resources"]
    root = reader.root_object
    fonts = resources["/Font"]
    return {
        "text": [page.extract_text() for page in reader.pages],
        "marks": [
            [step for step in page.get_contents().operations if step[1] in MARKS]
            for page in reader.pages
        ],
        "tags": tags(root["/StructTreeRoot"]),
        "bookmarks": repr([each.title for each in reader.outline if not isinstance(each, list)]),
        "glyphs": {
            name: font["/DescendantFonts"][0]["/FontDescriptor"]["/FontFile2"].get_data()
            for name, font in fonts.items()
        },
        "widths": {name: font["/DescendantFonts"][0]["/W"] for name, font in fonts.items()},
        "letters": {
            name: sorted(font["/ToUnicode"].get_data().splitlines()) for name, font in fonts.items()
        },
        "pictures": sorted(resources["/XObject"]),
        "sizes": [page.mediabox for page in reader.pages],
        "links": [
            (link["/Rect"], link.get("/A"), link.get("/Dest"))
            for page in reader.pages
            for link in (each.get_object() for each in page.get("/Annots", ()))
        ],
        "info": (reader.pdf_header, dict(reader.metadata), root["/Lang"], root["/MarkInfo"]),
        "xmp": root["/Metadata"].get_data(),
        "colours": [each["/DestOutputProfile"].get_data() for each in root["/OutputIntents"]],
        "attachments": dict(reader.attachments),
        "associated": [(each["/UF"], each["/AFRelationship"]) for each in root.get("/AF", ())],
        "conformance": b'pdfaid:part="3"' in root["/Metadata"].get_data(),
    }


def pictures(data):
    """Return each page in grey as Poppler draws it, with hard edges on lines."""
    command = ["pdftoppm", "-gray", "-r", "96", "-aaVector", "no"]
    stream, pages = io.BytesIO(subprocess.check_output(command, input=data)), []
    while stream.readline() == b"P5\n":
        width, height = map(int, stream.readline().split())
        stream.readline()
        pages.append(Image.frombytes("L", (width, height), stream.read(width * height)))
    assert pages
    return pages


def extra_ink(page, other):
    """Return the box around whatever is darker than the other page within one pixel, or None."""
    return ImageChops.subtract(other.filter(ImageFilter.MinFilter(3)), page).getbbox()
