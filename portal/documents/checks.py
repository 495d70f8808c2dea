import hashlib
from collections.abc import Iterator

from django.core.files.storage import default_storage

from portal.documents.models import Document
from portal.rules.messages import Message


def pdfs_are_intact() -> Iterator[Message]:
    for document in Document.objects.defer("content").iterator():
        name = {"title": document.title, "id": document.pk}
        if document.path is None:
            yield Message("“{title}” (document {id}) has no PDF yet.", **name)
        elif not default_storage.exists(document.path):
            yield Message("The PDF of “{title}” (document {id}) is missing.", **name)
        else:
            with default_storage.open(document.path) as file:
                if hashlib.sha256(file.read()).hexdigest() != document.sha256:
                    yield Message("The PDF of “{title}” (document {id}) has changed.", **name)
