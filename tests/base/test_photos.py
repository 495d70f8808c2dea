import io

import pytest
from PIL import ExifTags, Image

from portal.base.photos import clean_photo
from portal.rules.messages import Refusal
from tests.pictures import picture


def test_a_photo_is_turned_upright_and_loses_its_location():
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    exif.get_ifd(ExifTags.IFD.GPSInfo)[ExifTags.GPS.GPSLatitudeRef] = "N"
    cleaned = Image.open(clean_photo(picture("JPEG", mode="L", size=(4000, 3000), exif=exif)))
    assert cleaned.size == (1500, 2000)
    assert not cleaned.getexif()


def test_a_file_that_only_claims_to_be_a_photo_is_refused():
    with pytest.raises(Refusal, match="cannot read this file"):
        clean_photo(io.BytesIO(b"<svg onload='alert(1)'/>"))


@pytest.mark.long
def test_a_small_file_with_too_many_pixels_is_refused():
    with pytest.raises(Refusal, match="64 megapixels"):
        clean_photo(picture("PNG", mode="L", size=(8001, 8000)))
