"""What users' programs may rely on. A line leaves surface.txt only if it was never released.

To promise something new, run this file as a script: it adds the new lines.
"""

import dataclasses
import inspect
import tempfile
import typing
from importlib import import_module
from pathlib import Path

from fastapi.routing import iter_route_contexts
from typer.main import get_command

import corpusmith
from corpusmith.cli.main import app
from corpusmith.core.settings.corpus_toml import Settings
from corpusmith.storage.workspace import Workspace
from corpusmith.web.app import create_app

PINNED = Path(__file__).with_name("surface.txt")

# Classes that the public ones return.
RETURNED = {
    "crawler.report": "CrawlReport Yield",
    "rights.board": "Board",
    "metadata.design": "Balance",
    "metadata.edits": "Misfit",
    "metadata.fields": "Field",
    "metadata.history": "Change Edit",
    "rights.holders": "Holder",
    "rights.letters": "Letter",
    "metadata.records": "Listing Record",
    "rights.status": "Rights",
    "metadata.spreadsheets": "Preview",
    "metadata.speakers": "Speaker",
    "morphology.analysis": "Analysis",
    "corpora.service.export": "ExportReport",
    "corpora.service.intake": "AddReport",
    "metadata.service": "Metadata",
    "rights.service.permissions": "Permissions Decided",
    "pipeline.status": "Dropped Status",
    "query.concordance": "Line Passage",
    "query.hits": "Hits",
    "query.selection": "Selection",
    "query.statistics.collocations": "Collocate",
    "query.statistics.frequencies": "Frequency",
    "query.statistics.keywords": "Keyword",
    "query.statistics.sketches": "Sketch Relation Partner",
    "query.statistics.table": "Table",
    "storage.service.erase": "Erasure",
    "storage.service.verify": "Fault",
    "tagging.tagger": "TaggedWord",
}


def python_api():
    for name in corpusmith.__all__:
        shape = getattr(corpusmith, name)
        is_error = issubclass(shape, Exception)
        yield f"python {name}({shape.__base__.__name__ if is_error else call(shape)})"
        if not is_error:
            yield from members(shape)
    for module, names in RETURNED.items():
        for name in names.split():
            yield from members(getattr(import_module(f"corpusmith.{module}"), name))


def members(shape):
    fields = dataclasses.fields(shape) if dataclasses.is_dataclass(shape) else ()
    for name in {*dir(shape), *(field.name for field in fields)}:
        member = getattr(shape, name, None)
        if name.startswith("_") or member in (tuple.count, tuple.index):
            continue
        is_method = inspect.isfunction(member) or inspect.ismethod(member)
        yield f"python {shape.__name__}.{name}" + (f"({call(member)})" if is_method else "")


def call(function):
    """A signature without its types, and with only the fact that there is a default."""
    signature = inspect.signature(function)
    bare = [
        each.replace(
            annotation=each.empty, default=each.empty if each.default is each.empty else ...
        )
        for each in signature.parameters.values()
        if each.name != "self"
    ]
    return str(inspect.Signature(bare))[1:-1].replace("=Ellipsis", "=")


def commands(command, name):
    if hasattr(command, "list_commands"):
        for word in command.list_commands(None):
            yield from commands(command.get_command(None, word), f"{name} {word}")
        return
    yield " ".join([name, *(spelling for spelling, _ in command.argument_rows())])
    for option in command.params:
        if option.param_type_name == "option":
            yield from (f"{name} {spelling}" for spelling in option.opts)


def settings(shape, name):
    if dataclasses.is_dataclass(shape):
        for key, inner in typing.get_type_hints(shape).items():
            yield f"setting {name}{key}"
            yield from settings(inner, f"{name}{key}.")
    for inner in typing.get_args(shape):
        yield from settings(inner, f"{name}*." if typing.get_origin(shape) is dict else name)


def routes():
    with tempfile.TemporaryDirectory() as folder:
        application = create_app(Workspace.create(Path(folder), "und"), public=True)
        for path, operations in application.openapi()["paths"].items():
            for method, operation in operations.items():
                yield f"route {method.upper()} {path}"
                for parameter in operation.get("parameters", ()):
                    yield f"route {method.upper()} {path} {parameter['name']}"
        for route in iter_route_contexts(application.routes):
            for method in (route.methods or set()) - {"HEAD"}:
                yield f"route {method} {route.path_format}"


def surface():
    cli = commands(get_command(app), "command")
    return {*python_api(), *cli, *settings(Settings, ""), *routes()}


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines())


def test_everything_that_was_promised_is_still_there():
    assert sorted(pinned() - surface()) == []


def test_nothing_becomes_public_by_accident():
    assert sorted(surface() - pinned()) == []


if __name__ == "__main__":
    PINNED.write_text("\n".join(sorted(pinned() | surface())) + "\n", encoding="utf-8")
