"""The least that makes a mail."""

from portal.documents.addressee import Addressee
from portal.documents.notes import Note
from portal.rules.messages import Message

TO = Addressee(greeting=Message("Dear Sir or Madam,"), language="de", email="a@example.org")
NOTE = Note(subject="Hallo", paragraphs=["Text"])
