"""Makes python-reference.md from the signatures, types and docstrings of the public classes."""

import ast
import inspect
import re
import runpy
from collections.abc import Callable
from functools import cache, cached_property
from itertools import pairwise
from pathlib import Path

API = runpy.run_path(str(Path(__file__).with_name("public_api.py")))

HEAD = """\
# Python reference

Made from the program by `make docs`. The [guide](python.md) has examples, and says what is
promised. A type that is named here but has no section of its own is internal.
"""
PROTOCOLS = {"__len__": "`len()`", "__iter__": "iteration", "__getitem__": "indexing"}


def page() -> str:
    exported = API["exported_classes"]()
    errors = [cls for cls in exported if issubclass(cls, Exception)]
    groups = {
        "Classes to import": [cls for cls in exported if cls not in errors],
        "Classes that are returned": sorted(API["returned_classes"](), key=lambda c: c.__name__),
        "Errors": errors,
    }
    parts = [HEAD]
    for title, classes in groups.items():
        links = " · ".join(f"[{cls.__name__}](#{cls.__name__.lower()})" for cls in classes)
        parts += [f"## {title}\n\n{links}\n", *(section(cls, cls in exported) for cls in classes)]
    parts += ["## Functions\n", *map(function_section, API["exported_functions"]())]
    return "\n".join(parts)


def function_section(function: Callable[..., object]) -> str:
    name = function.__name__
    return f"### {name}\n\n`{name}{signature(function)}`\n\n{inspect.getdoc(function)}\n"


def section(cls: type, is_exported: bool) -> str:
    parts = [f"### {cls.__name__}"]
    if issubclass(cls, Exception):
        parts += [f"A subclass of `{cls.__base__.__name__}`.", description(cls)]
    else:
        if is_exported:
            parts.append(f"`{cls.__name__}{signature(cls).partition(' -> ')[0]}`")
        members = API["public_members"](cls)
        protocols = ", ".join(text for name, text in PROTOCOLS.items() if hasattr(cls, name))
        parts += [description(cls), protocols and f"Supports {protocols}."]
        parts.append("\n".join(entry(cls, name, member) for name, member in members.items()))
    return "\n\n".join(filter(None, parts)) + "\n"


def entry(cls: type, name: str, member: object) -> str:
    """One item of a list: a method, a property or a field."""
    if API["is_method"](member):
        owner = f"{cls.__name__}." if inspect.ismethod(member) else ""
        head, text = f"{owner}{name}{signature(member)}", inspect.getdoc(member)
    elif isinstance(member, property | cached_property):
        getter = member.fget if isinstance(member, property) else member.func
        head = f"{name}: {type_name(inspect.signature(getter).return_annotation)}"
        text = inspect.getdoc(getter)
    else:
        annotation, text = declared_fields(cls).get(name, ("", ""))
        head = f"{name}: {annotation}" if annotation else name
    body = " ".join((text or "").replace("``", "`").split())
    return f"- `{head}`" + (f"<br>\n  {body}" if body else "")


def description(cls: type) -> str:
    text = inspect.cleandoc(cls.__doc__ or "")
    # A dataclass without a docstring is given its signature as one.
    return "" if text.startswith(f"{cls.__name__}(") else text.replace("``", "`")


class Verbatim(str):
    """Text that a signature shows without quotes."""

    def __repr__(self) -> str:
        return str(self)


def signature(function: Callable[..., object]) -> str:
    live = inspect.signature(function)
    parameters = [
        each.replace(annotation=type_name(each.annotation), default=default(each.default))
        for each in live.parameters.values()
        if each.name != "self"
    ]
    return str(inspect.Signature(parameters, return_annotation=type_name(live.return_annotation)))


def default(value: object) -> object:
    """Only a literal is shown: another object's text may differ from run to run."""
    is_literal = value is None or type(value) in (bool, int, float, str, tuple)
    return value if is_literal or value is inspect.Parameter.empty else Verbatim("...")


def type_name(annotation: object) -> object:
    """A type without module paths, which are internal."""
    if annotation is inspect.Parameter.empty:
        return annotation
    text = annotation if isinstance(annotation, str) else inspect.formatannotation(annotation)
    return Verbatim(re.sub(r"\b(?:[a-z_]\w*\.)+(?=\w)", "", text))


@cache
def declared_fields(cls: type) -> dict[str, tuple[str, str]]:
    """Each field's type and docstring. Python keeps the latter only in the source."""
    fields = {}
    for base in reversed(cls.__mro__):
        if not base.__module__.startswith("corpusmith"):
            continue
        module = ast.parse(Path(inspect.getfile(base)).read_text(encoding="utf-8"))
        body = next(node.body for node in module.body if getattr(node, "name", "") == base.__name__)
        for node, following in pairwise([*body, None]):
            if isinstance(node, ast.AnnAssign):
                text = following.value.value if isinstance(following, ast.Expr) else ""
                fields[ast.unparse(node.target)] = ast.unparse(node.annotation), text
    return fields
