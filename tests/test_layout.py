"""The commands use only what any program may use, and imports point down."""

import ast
from importlib.util import resolve_name
from pathlib import Path

import pytest

import relane

SOURCE = Path(relane.__file__).parent
# Each may import from those after it. Modules on one line may import each other.
LAYERS = [
    {"__main__", "_cli"},
    {"serving", "_service"},
    {"batch", "checking", "selling", "replaying", "reading"},
    {"_reports"},
    {"_replay", "cyclic"},
    {"schedule"},
    {"_tables", "_chart"},
    {"_house"},
    {"_engine"},
    {"theory"},
    {"model", "errors", "planner", "steps"},
    {"_base"},
]


def imports(path):
    """The full name of everything that a file takes from relane, wherever in the file."""
    package = ".".join(["relane", *path.relative_to(SOURCE).parent.parts])
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names = [f"{module}.{alias.name}" for alias in node.names]
        else:
            names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else []
        yield from (name.split(".")[1:] for name in names if name.startswith("relane."))


def layer(name):
    name = relane._HOMES.get(name, name).partition(".")[0]
    (found,) = (depth for depth, names in enumerate(LAYERS) if name in names)
    return found


@pytest.mark.parametrize("path", sorted((SOURCE / "_cli").glob("*.py")), ids=lambda path: path.name)
def test_the_commands_use_only_public_names(path):
    outside = [name for name in imports(path) if name[0] != "_cli"]
    assert [name for name in outside if name[1:] or name[0] not in relane.__all__] == []
    nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    assert {name for name in attributes if name[0] == "_" != name[1]} <= {"_exit"}


def test_imports_point_down():
    upward = [
        (str(path.relative_to(SOURCE)), ".".join(name))
        for path in SOURCE.rglob("*.py")
        if path != SOURCE / "__init__.py"
        for name in imports(path)
        if layer(name[0]) < layer(path.relative_to(SOURCE).parts[0].removesuffix(".py"))
    ]
    assert upward == []
    assert ["read"] in list(imports(SOURCE / "_cli" / "check.py"))
