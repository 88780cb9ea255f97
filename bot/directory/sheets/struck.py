"""Text that is struck through in a workbook. Whoever did that meant it to be gone."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from zipfile import ZipFile

from bot.directory.sheets import xlsx

Run = tuple[str, bool]  # a stretch of a cell's text, and whether it is struck


@dataclass(slots=True)
class _Text:
    attributes: dict[str, str]
    value: str = ""
    runs: list[str] = field(default_factory=list)
    fonts: dict[int, bool] = field(default_factory=dict)  # whether a run with a font of its own is struck


class Strikes:
    """Of an xlsx, where a cell has a font, and so may each run of its text."""

    def __init__(self, archive: ZipFile) -> None:
        self._styles = _struck_styles(xlsx.part(archive, "styles.xml"))
        shared = xlsx.part(archive, "sharedStrings.xml")
        self._may_have_any = bool(self._styles) or b"strike " in shared or b"strike/" in shared
        self._shared = list(_texts(shared, "si")) if self._may_have_any else []

    def in_sheet(self, xml: bytes) -> Iterator[tuple[tuple[int, int], list[Run]]]:
        if not (self._may_have_any or b"<strike" in xml):
            return
        for cell in _texts(xml, "c"):
            is_shared = cell.attributes.get("t") == "s" and cell.value
            text = self._shared[int(cell.value)] if is_shared else cell
            is_struck = int(cell.attributes.get("s") or 0) in self._styles
            if (is_struck or text.fonts) and (place := xlsx.place_of(cell.attributes.get("r", ""))):
                runs = enumerate(text.runs or [text.value])
                yield place, [(run, text.fonts.get(n, is_struck)) for n, run in runs]


def _strikes(name: str, attributes: dict[str, str]) -> bool:
    return name == "strike" and attributes.get("val") not in ("0", "false")


def _struck_styles(xml: bytes) -> set[int]:
    fonts: list[bool] = []
    styles: list[bool] | None = None
    for name, attributes, _ in xlsx.elements(xml):
        if name == "cellXfs":
            styles = []
        elif styles is not None:
            styles += [any(fonts[int(attributes.get("fontId") or 0) :][:1])] if name == "xf" else []
        elif name == "font":
            fonts.append(False)
        elif fonts and _strikes(name, attributes):
            fonts[-1] = True
    return {n for n, is_struck in enumerate(styles or ()) if is_struck}


def _texts(xml: bytes, holder: str) -> Iterator[_Text]:
    found = None
    for name, attributes, text in xlsx.elements(xml):
        if name == holder:
            yield from [found] if found else []
            found = _Text(attributes)
        elif found and name == "v":
            found.value = text.strip()
        elif found and name == "t":
            found.runs.append(text)
        elif found and name in ("rPr", "strike"):
            found.fonts[len(found.runs)] = _strikes(name, attributes)
    yield from [found] if found else []
