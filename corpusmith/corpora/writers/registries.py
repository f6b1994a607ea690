"""The registry files with which CWB and NoSketch Engine index a vertical.

Each starts with the commands that do so, as comments indented by three spaces. ``advice`` is
further comments, on the wording of queries.
"""

import re
import shlex
from collections.abc import Iterable, Iterator

from corpusmith.core.language import Language
from corpusmith.corpora.writers.export_set import ExportSet
from corpusmith.corpora.writers.vertical_names import GLUE, Structure, VerticalNames

REGISTRY_MARK = "# Written by Corpusmith"
"""Starts each registry file, and so tells it from a file of the user's."""

_UNESCAPE = r"sed -e 1d -e 's/&lt;/</g' -e 's/&gt;/>/g' -e 's/&amp;/\&/g'"
"""Takes out the comment line and the entities, which Manatee would index as they stand."""


def cwb_registry(
    export_set: ExportSet, names: VerticalNames, file_name: str, advice: Iterable[str]
) -> str:
    corpus = _identifier(file_name)
    structures = [names.text, *names.structures.values()]
    options = [f"-P {name}" for name in names.columns[1:]]
    options += [
        "-S " + "+".join([f"{each.name}:{each.depth}", *each.attributes.values()])
        for each in structures
    ]
    options += [f"-V {name}" for each in structures for name in sorted(each.layers.values())]
    options += [f"-0 {GLUE}"] if names.has_glue else []
    return _joined(
        f"{REGISTRY_MARK} for the IMS Open Corpus Workbench. To index the corpus:",
        f"#   mkdir -p registry data/{corpus}",
        f'#   cwb-encode -xsB -c utf8 -d "$PWD/data/{corpus}" -R registry/{corpus} '
        f"-f {shlex.quote(_on_one_line(file_name))} {' '.join(options)}",
        f"#   cwb-makeall -r registry {corpus.upper()}",
        *_renamed(names),
        *map(_on_one_line, advice),
        f'NAME "{_quotable(export_set.title)}"',
        f"ID {corpus}",
        f"HOME data/{corpus}",
        '##:: charset = "utf8"',
        f'##:: language = "{export_set.language}"',
        *(f"ATTRIBUTE {name}" for name in names.columns),
        *(f"STRUCTURE {name}" for each in structures for name in _cwb_attributes(each)),
    )


def _cwb_attributes(structure: Structure) -> Iterator[str]:
    """Regions inside one of their kind are ``div1`` and ``div_type1``, then ``div2``."""
    for suffix in ["", *(f"_{name}" for name in structure.attributes.values())]:
        for level in range(structure.depth + 1):
            yield f"{structure.name}{suffix}{level or ''}"
    yield from sorted(structure.layers.values())


def manatee_registry(
    export_set: ExportSet,
    names: VerticalNames,
    file_name: str,
    advice: Iterable[str],
    *,
    has_entities: bool,
) -> str:
    corpus = _identifier(file_name)
    # A path that starts with a dot is taken from the registry's own folder.
    path = f"./{_quotable(file_name)}"
    own_path = shlex.quote(f"./{_on_one_line(file_name).rpartition('.')[0] or file_name}.regi")
    lines = [
        f"{REGISTRY_MARK} for NoSketch Engine. To index the corpus:",
        f"#   mkdir -p data/{corpus}-manatee",
        f"#   encodevert -c {own_path}",
        *_renamed(names),
        *map(_on_one_line, advice),
        f'NAME "{_quotable(export_set.title)}"',
        f'PATH "./data/{corpus}-manatee/"',
        f'VERTICAL "|{_UNESCAPE} {_for_shell(path)}"' if has_entities else f'VERTICAL "{path}"',
        'ENCODING "UTF-8"',
        f'LANGUAGE "{_quotable(Language(Language(export_set.language).base).name)}"',
        'DOCSTRUCTURE "text"',
        *(f'ATTRIBUTE "{name}"' for name in names.columns),
    ]
    for structure in (names.text, *names.structures.values()):
        lines += _block(structure.name, _manatee_settings(structure))
    if names.has_glue:
        lines += _block(GLUE, ["DISPLAYTAG 0", 'DISPLAYBEGIN "_EMPTY_"'])
    return _joined(*lines)


def _manatee_settings(structure: Structure) -> Iterator[str]:
    if structure.depth:
        yield "NESTED 1"
    for name in structure.attributes.values():
        # Values of a nested structure are lists, which by default a comma would divide.
        yield from (
            [f'ATTRIBUTE "{name}" {{', '    MULTISEP "|"', "}"]
            if structure.depth
            else [f'ATTRIBUTE "{name}"']
        )


def _block(structure: str, lines: Iterable[str]) -> list[str]:
    return [f'STRUCTURE "{structure}" {{', *(f"    {line}" for line in lines), "}"]


def _renamed(names: VerticalNames) -> list[str]:
    return [f"# {new} is the corpus's {_on_one_line(old)}." for old, new in names.renamed.items()]


def _identifier(file_name: str) -> str:
    """CWB takes only small ASCII letters, digits and underscores."""
    name = re.sub(r"[^a-z0-9]+", "_", file_name.lower().partition(".")[0]).strip("_")
    return name if name[:1].isalpha() else f"corpus{name}"


def _for_shell(path: str) -> str:
    """Quoted without double quotes, which would end the registry's string."""
    return "\\'".join(map(shlex.quote, path.split("'")))


def _on_one_line(text: str) -> str:
    return " ".join(text.splitlines())


def _quotable(text: str) -> str:
    return _on_one_line(re.sub(r'["\\]', "'", text))


def _joined(*lines: str) -> str:
    return "".join(f"{line}\n" for line in lines)
