"""Vertical files, and the registry files with which CWB and NoSketch Engine index them."""

import re
import shlex
from collections.abc import Iterator, Mapping, Sequence

from corpusmith.core.document import MISSING, Document
from corpusmith.corpora.attribute_names import distinct, plain_name
from corpusmith.corpora.writers.export_set import ExportSet

REGISTRY_MARK = "# Written by Corpusmith"
"""Starts each registry file, and so tells it from a file of the user's."""

_RESERVED = frozenset({"text", "g"})
_UNSAFE = re.compile(r"[\x00-\x08\x0b-\x1f\x85\u2028\u2029\ufeff]")
_GLUE, _CLOSE, _EMPTY_BLOCK, _OPEN, _EMPTY = 1, 0, 2, 3, 4


class VerticalWriter:
    """Remembers the structures that it has written, which the registries must then declare."""

    def __init__(self, export_set: ExportSet) -> None:
        self._export_set = export_set
        self._columns = list(export_set.columns())
        self._names = distinct(map(plain_name, self._columns))
        self._structures: dict[str, dict[str, None]] = {"text": {}}

    def write(self) -> Iterator[str]:
        yield f"<!-- #vrt positional-attributes: {' '.join(self._names)} -->\n"
        for entry in self._export_set.entries:
            yield self._text(entry.document)

    def registries(self, file_name: str) -> dict[str, str]:
        """Each registry's suffix and content, once the vertical has been written."""
        return {".registry": self._for_cwb(file_name), ".regi": self._for_manatee(file_name)}

    def _text(self, document: Document) -> str:
        absent = [MISSING] * len(document.words)
        rows = zip(*(document.columns.get(name, absent) for name in self._columns), strict=True)
        lines = _escape("\n".join(map("\t".join, rows))).split("\n")
        out = [f"<text{self._attributes('text', document.fields)}>"]
        done = 0
        for position, *_, tag in sorted(self._tags(document)):
            out += lines[done:position]
            out.append(tag)
            done = position
        return "\n".join([*out, *lines[done:], "</text>\n"])

    def _tags(self, document: Document) -> Iterator[tuple[int, int, int, int, int, str]]:
        """Tags with sort keys: at each position, inner spans close first and open last."""
        for position in document.glued:
            self._structures.setdefault("g", {})
            yield position + 1, _GLUE, 0, 0, 0, "<g/>"
        for depth, (given, spans) in enumerate(document.spans.items()):
            name = f"{given}_" if given in _RESERVED else plain_name(given)
            empty = _EMPTY_BLOCK if name in ("div", "u", "p") else _EMPTY
            for number, span in enumerate(spans):
                start = f"<{name}{self._attributes(name, span.attributes)}"
                if span.start == span.end:
                    yield span.start, empty, 0, depth, number, f"{start}/>"
                else:
                    yield span.start, _OPEN, -span.end, depth, number, f"{start}>"
                    yield span.end, _CLOSE, -span.start, -depth, -number, f"</{name}>"

    def _attributes(self, structure: str, values: Mapping[str, str]) -> str:
        declared = self._structures.setdefault(structure, {})
        if not values:
            return ""
        names = distinct(map(plain_name, values))
        declared.update(dict.fromkeys(names))
        pairs = zip(names, map(_escape_value, values.values()), strict=True)
        return "".join(f' {name}="{value}"' for name, value in pairs)

    def _for_cwb(self, file_name: str) -> str:
        corpus = _identifier(file_name)
        structures = {name: found for name, found in self._structures.items() if name != "g"}
        options = [f"-P {name}" for name in self._names[1:]]
        options += ["-S " + "+".join([f"{name}:0", *found]) for name, found in structures.items()]
        options += ["-0 g"] if "g" in self._structures else []
        lines = [
            f"{REGISTRY_MARK} for the IMS Open Corpus Workbench. To index the corpus:",
            f"#   mkdir -p registry data/{corpus}",
            f"#   cwb-encode -xsB -c utf8 -d data/{corpus} -R registry/{corpus} "
            f"-f {shlex.quote(_quotable(file_name))} {' '.join(options)}",
            f"#   cwb-makeall -r registry {corpus.upper()}",
            f'NAME "{_quotable(self._export_set.title)}"',
            f"ID {corpus}",
            f"HOME data/{corpus}",
            '##:: charset = "utf8"',
            f'##:: language = "{self._export_set.language}"',
            *(f"ATTRIBUTE {name}" for name in self._names),
        ]
        for name, found in structures.items():
            lines += [f"STRUCTURE {name}", *(f"STRUCTURE {name}_{each}" for each in found)]
        return _joined(lines)

    def _for_manatee(self, file_name: str) -> str:
        lines = [
            f"{REGISTRY_MARK} for NoSketch Engine. Make PATH and VERTICAL absolute.",
            f'NAME "{_quotable(self._export_set.title)}"',
            f'PATH "data/{_identifier(file_name)}"',
            f'VERTICAL "{_quotable(file_name)}"',
            'ENCODING "UTF-8"',
            f'LANGUAGE "{self._export_set.language}"',
            'DOCSTRUCTURE "text"',
            *(f'ATTRIBUTE "{name}"' for name in self._names),
        ]
        for name, found in self._structures.items():
            inner = [f'ATTRIBUTE "{each}"' for each in found]
            inner += ["DISPLAYTAG 0", 'DISPLAYBEGIN "_EMPTY_"'] if name == "g" else []
            lines += [f'STRUCTURE "{name}" {{', *(f"    {line}" for line in inner), "}"]
        return _joined(lines)


def _escape(text: str) -> str:
    text = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _UNSAFE.sub(lambda match: f"&#{ord(match[0]) or 0xFFFD};", text)


def _escape_value(value: str) -> str:
    return _escape(value).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def _identifier(file_name: str) -> str:
    """CWB takes only small ASCII letters, digits and underscores."""
    name = re.sub(r"[^a-z0-9]+", "_", file_name.lower().partition(".")[0]).strip("_")
    return name if name[:1].isalpha() else f"corpus{name}"


def _quotable(text: str) -> str:
    return " ".join(re.sub(r'["\\]', "'", text).split())


def _joined(lines: Sequence[str]) -> str:
    return "".join(f"{line}\n" for line in lines)
