import io

from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image


def picture(format="JPEG", *, mode="RGB", size=(8, 8), name="bild.jpg", **options):
    content = io.BytesIO()
    Image.new(mode, size).save(content, format, **options)
    return SimpleUploadedFile(name, content.getvalue())


def photo_file(name="zaehler.png"):
    return picture("PNG", size=(40, 30), name=name)
