"""A stage's directory and database. Making them takes longer than most drills, so a process does it once."""

from pathlib import Path
from weakref import WeakKeyDictionary

from bot.directory.model import Directory
from bot.directory.reading import read_directory
from bot.directory.storage import save
from bot.plans import Plan
from store.database import opened

_read: dict[tuple[tuple[str, bytes], ...], tuple[Plan, Directory]] = {}  # by what the files held
_files: WeakKeyDictionary[Directory, bytes] = WeakKeyDictionary()  # a new SQLite database with only that


def directory_in(folder: Path, plan: Plan) -> Directory:
    paths = sorted(folder.iterdir()) if folder.is_dir() else [folder]
    held = tuple((path.name, path.read_bytes()) for path in paths if path.is_file())
    if held not in _read or _read[held][0] is not plan:
        _read[held] = plan, read_directory([folder], plan)
    return _read[held][1]


async def prepare(url: str, directory: Directory) -> None:
    """Migrates a database, and saves the directory in it."""
    file = Path(url.removeprefix("sqlite:///"))
    is_new_file = url.startswith("sqlite:///") and file.parent.is_dir() and not file.exists()
    if is_new_file and directory in _files:
        file.write_bytes(_files[directory])
        return
    async with opened(url) as database:
        await save(database, directory)
    if is_new_file:
        _files[directory] = file.read_bytes()
