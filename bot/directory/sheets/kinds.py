"""Files that are no spreadsheet, so that each is told what it is."""

import io
import re
from contextlib import suppress
from zipfile import BadZipFile, ZipFile

_COPY = "Copy its table into a spreadsheet, and import that"
_TYPE = "Import the spreadsheet that it was made from, or type it into one"
_EXPORT = "Export it as xlsx or CSV"
_UNPACK = "Unpack it, and import the files or their folder"
_MAP = "For box areas, export it as GeoJSON in WGS 84 (EPSG:4326)"

_BY_START = (
    (rb"\s*%PDF", "a PDF", _TYPE),
    (rb"\x89PNG", "a PNG picture", _TYPE),
    (rb"\xff\xd8\xff", "a JPEG picture", _TYPE),
    (rb"GIF8[79]a", "a GIF picture", _TYPE),
    (rb"II\*\0|MM\0\*", "a TIFF picture", _TYPE),
    (rb"RIFF....WEBP", "a WebP picture", _TYPE),
    (rb"....ftyp(?:hei|mif)", "a HEIC picture", _TYPE),
    (rb"\s*\{\\rtf", "an RTF document", _COPY),
    (rb"\x1f\x8b", "a gzip archive", _UNPACK),
    (rb"7z\xbc\xaf", "a 7z archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"SQLite format 3", "an SQLite database", _EXPORT),
    (rb"....Standard (?:Jet|ACE) DB", "an Access database", _EXPORT),
    (rb"\0\0\x27\x0a", "a shapefile", _MAP),
    (rb"\s*<.*<kml|\s*<kml", "a KML map", _MAP),
    (rb"(?i:\s*(?=<).*<(?:!doctype html|html|table))", "a web page (HTML)", _COPY),
    (rb"\s*<", "an XML file", _EXPORT),
    (rb'\s*(?:\[\s*)?\{\s*"', "a JSON file", _EXPORT),
)
_BY_MEMBER = (
    (r"word/document\.xml", "a Word document", _COPY),
    (r"ppt/presentation\.xml", "a PowerPoint file", _COPY),
    (r"Index/.*\.iwa", "an Apple Numbers or Pages file", _EXPORT),
    (r".*\.kml", "a KMZ map", _MAP),
    (r".*\.shp", "a zipped shapefile", _MAP),
)
_OLD_WORD = "WordDocument".encode("utf-16-le")


def foreign(data: bytes) -> tuple[str, str] | None:
    """What a file is and what to do with it, if it is of a known kind that is not read."""
    start = data[:2000].removeprefix(b"\xef\xbb\xbf")
    if start.startswith(b"PK\x03\x04"):
        return _zipped(data)
    if start.startswith(b"\xd0\xcf\x11\xe0") and _OLD_WORD in data:
        return "a Word document", _COPY
    return next(((kind, mend) for mark, kind, mend in _BY_START if re.match(mark, start, re.DOTALL)), None)


def _zipped(data: bytes) -> tuple[str, str] | None:
    if b"opendocument.text" in data[:100]:
        return "an OpenDocument text", _COPY
    with suppress(BadZipFile, ValueError, NotImplementedError), ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if "content.xml" in names or any(name.casefold().startswith("xl") for name in names):
            return None
        known = ((kind, mend) for member, kind, mend in _BY_MEMBER for n in names if re.fullmatch(member, n))
        return next(known, ("a zip archive", _UNPACK))
    return None  # the workbook's reader says how it is damaged
