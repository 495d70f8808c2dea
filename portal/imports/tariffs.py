from portal.formats.recognise import UnknownFile
from portal.imports.report import ImportContext, Report
from portal.rules.messages import Message
from portal.tariffs.exchange import document, loading


def read(data: bytes) -> document.TariffFile:
    if not document.looks_like_one(data):
        raise UnknownFile("This is not a tariff file.")
    return document.parse(data)


def run(content: document.TariffFile, occasion: ImportContext) -> Report:
    loaded = loading.load(content)
    return Report(
        title=Message("Tariff “{name}”", name=str(loaded.tariff)),
        counts=[(Message("Entries added"), loaded.added), (Message("Known already"), loaded.known)],
        warnings=loaded.warnings,
    )
