"""What users' programs may rely on. A line leaves surface.txt only if it was never released.

A line still holds when the live signature or command accepts every call that the pinned one did.
To promise something new, run this file as a script: it adds the new lines.
"""

import ast
import dataclasses
import inspect
import re
import runpy
import tempfile
import typing
from pathlib import Path

import pytest
from fastapi.routing import iter_route_contexts
from typer.main import get_command

from corpusmith.cli.main import app
from corpusmith.core.settings.corpus_toml import Settings
from corpusmith.library.folder import Library
from corpusmith.storage.workspace import Workspace
from corpusmith.web.app import create_app, create_library_app

PINNED = Path(__file__).with_name("surface.txt")
API = runpy.run_path(str(Path(__file__).parents[2] / "docs/public_api.py"))


def python_api():
    for cls in API["exported_classes"]():
        is_error = issubclass(cls, Exception)
        yield f"python {cls.__name__}({cls.__base__.__name__ if is_error else call(cls)})"
        if not is_error:
            yield from members(cls)
    for cls in API["returned_classes"]():
        yield from members(cls)
    for function in API["exported_functions"]():
        yield f"python {function.__name__}({call(function)})"


def members(cls):
    for name, member in API["public_members"](cls).items():
        parameters = f"({call(member)})" if API["is_method"](member) else ""
        yield f"python {cls.__name__}.{name}{parameters}"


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
        yield from pages(application, "route")
    with tempfile.TemporaryDirectory() as folder:
        yield from pages(create_library_app(Library(Path(folder))), "library route")


def pages(application, kind):
    for route in iter_route_contexts(application.routes):
        for method in (route.methods or set()) - {"HEAD"}:
            yield f"{kind} {method} {route.path_format}"


def surface():
    cli = commands(get_command(app), "command")
    return {*python_api(), *cli, *settings(Settings, ""), *routes()}


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines())


def lost(promised, live):
    """The promised lines that no live line keeps."""
    return sorted(old for old in promised - live if not any(keeps(old, new) for new in live))


def keeps(old, new):
    if old.startswith("python ") and "(" in old and "(" in new:
        (name, before), (other, after) = (line[:-1].split("(") for line in (old, new))
        return name == other and accepts_same_calls(parse(before), parse(after))
    if old.startswith("command ") and " -" not in old + new:
        (name, *before), (other, *after) = (re.split(r" (?=[A-Z\[])", line) for line in (old, new))
        return name == other and accepts_same_arguments(before, after)
    return False


def parse(parameters):
    return ast.parse(f"lambda {parameters.replace('=', '=0')}: 0", mode="eval").body.args


def accepts_same_calls(old, new):
    before, after = ([each.arg for each in args.posonlyargs + args.args] for args in (old, new))
    by_keyword = [{each.arg for each in args.args + args.kwonlyargs} for args in (old, new)]
    return (
        after[: len(before)] == before
        # A parameter put before *args would take its first value.
        and (not old.vararg or (new.vararg is not None and after == before))
        and (not old.kwarg or new.kwarg is not None)
        and by_keyword[0] <= by_keyword[1]
        and required(new) <= required(old)
    )


def required(args):
    positional = args.posonlyargs + args.args
    keywords = zip(args.kwonlyargs, args.kw_defaults, strict=True)
    return {
        *(each.arg for each in positional[: len(positional) - len(args.defaults)]),
        *(each.arg for each, default in keywords if default is None),
    }


def accepts_same_arguments(old, new):
    kept, added = new[: len(old)], new[len(old) :]
    return (
        len(kept) == len(old)
        and all(b in (a, re.sub(r"^[^.]+", r"[\g<0>]", a)) for a, b in zip(old, kept, strict=True))
        and all(argument.startswith("[") for argument in added)
    )


@pytest.mark.parametrize(
    ("old", "new", "is_kept"),
    [
        ("python A.f()", "python A.f(a=, *, b=)", True),
        ("python A.f(a, *, c=)", "python A.f(a, b=, *, d=, c=)", True),
        ("python A.f(*a, b)", "python A.f(*a, b=, c=)", True),
        ("python A.f(a)", "python A.f(a=)", True),
        ("python A.f(a=)", "python A.f(a)", False),
        ("python A.f(a)", "python A.f(a, b)", False),
        ("python A.f(a)", "python A.f(a, *, b)", False),
        ("python A.f(a)", "python A.f(b)", False),
        ("python A.f(a)", "python A.f(a, /)", False),
        ("python A.f(a)", "python A.g(a)", False),
        ("python A.f(a=)", "python A.f(b=, a=)", False),
        ("python A.f(a=)", "python A.f(*, a=)", False),
        ("python A.f(*, a=)", "python A.f()", False),
        ("python A.f(*a)", "python A.f(b=, *a)", False),
        ("python A.f(*a)", "python A.f()", False),
        ("python A.f(**a)", "python A.f()", False),
        ("python A.f", "python A.f()", False),
        ("python AError(BError)", "python AError(Exception)", False),
        ("command a b DIR NAME", "command a b DIR [NAME]", True),
        ("command a DIR PATH...", "command a DIR [PATH]...", True),
        ("command a DIR", "command a DIR [NAME]", True),
        ("command a DIR", "command a DIR NAME", False),
        ("command a [DIR]", "command a DIR", False),
        ("command a DIR NAME", "command a DIR", False),
        ("command a PATH...", "command a [PATH]", False),
        ("command a DIR", "command a b DIR", False),
        ("command a --all", "command a [DIR]", False),
        ("setting a.b", "setting a.bc", False),
    ],
)
def test_a_promise_is_kept_only_if_every_old_call_still_works(old, new, is_kept):
    assert lost({old}, {new}) == ([] if is_kept else [old])


def test_everything_that_was_promised_is_still_there():
    assert lost(pinned(), surface()) == []


def test_nothing_becomes_public_by_accident():
    assert sorted(surface() - pinned()) == []


if __name__ == "__main__":
    PINNED.write_text("\n".join(sorted(pinned() | surface())) + "\n", encoding="utf-8")
