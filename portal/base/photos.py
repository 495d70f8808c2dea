"""Uploaded pictures are drawn anew, which leaves their location and all else but pixels behind."""

import io
import uuid
from typing import IO, Any

from django.core.files.base import ContentFile
from PIL import Image, ImageOps

from portal.rules.messages import Refusal

MAX_MEGABYTES = 15
MAX_MEGAPIXELS = 64
LONGEST_SIDE, LONGEST_LOGO_SIDE = 2000, 1200


def clean_photo(upload: IO[bytes]) -> "ContentFile[bytes]":
    return _saved(_pixels(upload, LONGEST_SIDE, "RGB"), "jpg", format="JPEG", quality=85)


def clean_logo(upload: IO[bytes]) -> "ContentFile[bytes]":
    """Keeps sharp edges and a clear background."""
    return _saved(_pixels(upload, LONGEST_LOGO_SIDE, "RGBA"), "png", format="PNG")


def _pixels(upload: IO[bytes], longest_side: int, mode: str) -> Image.Image:
    data = upload.read(MAX_MEGABYTES * 2**20 + 1)
    if len(data) > MAX_MEGABYTES * 2**20:
        raise Refusal("The photo is larger than {limit} MB.", limit=MAX_MEGABYTES)
    too_many_pixels = Refusal("The photo has more than {limit} megapixels.", limit=MAX_MEGAPIXELS)
    try:
        with Image.open(io.BytesIO(data), formats=["JPEG", "PNG", "WEBP"]) as image:
            if image.width * image.height > MAX_MEGAPIXELS * 10**6:
                raise too_many_pixels
            image.thumbnail((longest_side, longest_side))
            upright = ImageOps.exif_transpose(image).convert(mode)
    except Image.DecompressionBombError:
        raise too_many_pixels from None
    except (OSError, ValueError, SyntaxError):
        raise Refusal(
            "We cannot read this file as a photo. Please use JPEG, PNG or WebP."
        ) from None
    upright.info.clear()
    return upright


def _saved(image: Image.Image, ending: str, **options: Any) -> "ContentFile[bytes]":
    output = io.BytesIO()
    image.save(output, **options)
    return ContentFile(output.getvalue(), name=f"{uuid.uuid4()}.{ending}")
