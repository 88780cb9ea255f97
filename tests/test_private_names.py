"""No library's private names. Ruff's SLF001 finds `thing._name`; this finds what that rule cannot see."""

import ast
import inspect
import re
from importlib import import_module
from pathlib import Path
from types import ModuleType

import pytest

ROOT = Path(__file__).parents[1]
OURS = ("bot", "store", "message_templates", "benchmarks", "tests")
SOURCE = sorted(path for package in OURS[:3] for path in (ROOT / package).rglob("*.py"))
DOCUMENTED = {"_env_file"}  # by pydantic-settings, whose own arguments must not clash with a field
# The console's own forms mark so the fields that no person types.
FORMS = "".join(path.read_text() for path in (ROOT / "message_templates/console").rglob("*.[hj]*"))
FORM_FIELDS = {*re.findall(r'name="(_[a-z]+)"', FORMS), *re.findall(r"\b(_[a-z]+): ", FORMS)}
# SQLAlchemy's other modules are its inside, though their names have no underscore.
SQLALCHEMY = re.compile(r"sqlalchemy(\.(exc|ext\.asyncio|dialects(\.\w+)?|event|pool|schema|types))?")


def is_private(name):
    return bool(re.match(r"_[a-zA-Z]", name))


def is_ours(module):
    return module.partition(".")[0] in OURS


def imported(node):
    modules = [node.module or ""] if isinstance(node, ast.ImportFrom) else [each.name for each in node.names]
    for module in modules:
        if module.partition(".")[0] == "sqlalchemy" and not SQLALCHEMY.fullmatch(module):
            yield module
        if not is_ours(module):
            yield from filter(is_private, ".".join([module, *(each.name for each in node.names)]).split("."))


def inherited(node, module):
    """Those that a class overrides, or reads from itself, and that a library's class has."""
    bases = [base for base in getattr(module, node.name, object).__mro__ if not is_ours(base.__module__)]
    theirs = {name for base in bases for name in vars(base)}
    for base in bases:
        if inspect.isfunction(start := vars(base).get("__init__")):
            theirs.update(start.__code__.co_names)
    for part in ast.walk(node):
        name = (
            part.name
            if isinstance(part, ast.FunctionDef | ast.AsyncFunctionDef)
            else getattr(part, "attr", "")
        )
        if is_private(name) and name in theirs:
            yield name


def private_names(source, module):
    found = set()
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import() | ast.ImportFrom():
                found.update(imported(node))
            case ast.ClassDef(bases=[_, *_]):
                found.update(inherited(node, module()))
            case ast.keyword(arg=str(name)) | ast.Constant(value=str(name)):
                found.update(re.findall(r"^_[a-z][a-z_]*[a-z]$", name))
    return found - DOCUMENTED - FORM_FIELDS


def test_the_source_uses_none():
    found = {}
    for path in SOURCE:
        name = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        found[name] = private_names(path.read_text(), lambda name=name: import_module(name))
    assert {name: names for name, names in found.items() if names} == {}


@pytest.mark.parametrize(
    "source, name",
    [
        ("from json import _default_encoder", "_default_encoder"),
        ("import concurrent.futures._base", "_base"),
        ("from sqlalchemy.engine.result import SimpleResultMetaData", "sqlalchemy.engine.result"),
        ("dict(_processors=[])", "_processors"),
        ("{}.pop('_loop_vars', None)", "_loop_vars"),
        ("import aiosqlite\nclass A(aiosqlite.Connection):\n async def _execute(self): pass", "_execute"),
        (
            "import aiosqlite\nclass A(aiosqlite.Connection):\n def f(self): self._thread, self._own",
            "_thread",
        ),
    ],
)
def test_each_way_of_using_one_is_found(source, name):
    module = ModuleType("tests.sample")
    exec(source, vars(module))
    assert private_names(source, lambda: module) == {name}
