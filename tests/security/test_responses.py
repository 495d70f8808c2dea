"""Headers on the way out, and uploads on the way in."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from portal.demo import logins
from portal.staff.frame.cells import page_of
from portal.supplier.models import Supplier
from tests.pictures import picture
from tests.staff import desk

GPS = 0x8825


def test_every_kind_of_answer_has_the_headers_and_is_not_cached(supplier):
    boss = desk.clerk()
    for url in ("/", "/konto/", "/admin/", "/nirgends/", "/api/v1/", "/api/v1/bills", "/konto"):
        response = boss.get(url)
        policy = dict(
            each.split(" ", 1) for each in response["Content-Security-Policy"].split("; ")
        )
        assert policy["default-src"] == policy["form-action"] == "'self'", url
        assert policy["object-src"] == policy["base-uri"] == policy["frame-ancestors"] == "'none'"
        assert not {"script-src", "style-src"} & set(policy)
        assert "no-store" in response["Cache-Control"]
        assert response["X-Content-Type-Options"] == "nosniff"
        assert response["Referrer-Policy"] == "same-origin"
    assert "no-store" not in boss.get("/farbe.css")["Cache-Control"]


class Unread:
    def read(self, *size):
        raise AssertionError("the body was read")

    readline = read


@pytest.mark.parametrize(
    ("fields", "megabytes"), [(None, 32), ({}, 96), ({"is_staff": True}, 216)], ids=str
)
def test_a_body_that_is_too_large_is_refused_unread(supplier, client, fields, megabytes):
    if fields is not None:
        client.force_login(logins.create("known@example.org", **fields))
    response = client.generic(
        "POST",
        "/modulberater/",
        CONTENT_TYPE="multipart/form-data; boundary=x",
        CONTENT_LENGTH=str(megabytes * 1_000_000 + 1),
        **{"wsgi.input": Unread()},
    )
    assert response.status_code == 413 and f"{megabytes} MB" in response.text


def test_a_logo_is_drawn_anew_without_its_location_and_stays_transparent(supplier):
    exif = Image.Exif()
    exif[GPS] = {1: "N"}
    logo = picture("PNG", mode="RGBA", size=(2400, 100), name="logo.png", exif=exif)
    assert Image.open(logo).getexif().get_ifd(GPS)
    logo.seek(0)
    desk.submit(desk.clerk(), page_of(supplier), {"logo": logo})
    with Image.open(Supplier.get().logo) as stored:
        assert stored.size == (1200, 50) and stored.getpixel((0, 0))[3] == 0
        assert not stored.getexif()


@pytest.mark.long
def test_a_logo_is_judged_by_its_content_and_its_pixels(supplier):
    boss = desk.clerk()
    for logo, cause in (
        (SimpleUploadedFile("logo.png", b"<svg/>"), "JPEG, PNG"),
        (picture("TIFF", name="logo.png"), "JPEG, PNG"),
        (picture("PNG", mode="1", size=(8100, 8000), name="logo.png"), "64 Megapixel"),
    ):
        assert cause in desk.errors(desk.submit(boss, page_of(supplier), {"logo": logo}))[0]
    assert not Supplier.get().logo
