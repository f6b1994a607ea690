"""The classes of the Python API, for the reference page and for the test of what is promised."""

import dataclasses
import inspect
import re
from collections import defaultdict
from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path

import corpusmith

RETURNED = {
    "core": "Span",
    "corpora": "AddReport ExportReport",
    "crawler": "CrawlReport Yield",
    "lexicography": "DictionaryChanges",
    "metadata": "Balance Change Edit Field Listing Metadata Misfit Preview Record Speaker",
    "morphology": "Analysis",
    "cleaning": "Kept Review SiteLoss",
    "parallel": (
        "AlignedRow Bead Segment Sentence SentenceAlignment SentencePair "
        "ProposedTranslation TextAlignment Translations TranslationStatus "
        "Draft DraftPiece DraftReading Graph GraphNode"
    ),
    "pipeline": "Dropped Status",
    "query": (
        "Collocate Frequency Hits Keyword Labels Line LostLabel Partner Passage Queries Relation "
        "SavedQuery Selection Share Sketch Table Trend Equivalent Translation "
        "ComparedPartner ComparedRelation SketchDifference Tree TreeWord "
        "Interlinear InterlinearWord GoodExample GoodExamples SharedContext SimilarWord Term "
        "Thesaurus"
    ),
    "rights": "Board Decided Holder Letter Permissions Rights",
    "storage": "Erasure Fault",
    "tagging": "ParsedWord ProposedGloss TaggedWord",
}
"""What the exported classes return. The package only decides between classes of one name."""


def exported_classes() -> list[type]:
    return [getattr(corpusmith, name) for name in corpusmith.__all__ if name[0].isupper()]


def exported_functions() -> list[Callable[..., object]]:
    return [getattr(corpusmith, name) for name in corpusmith.__all__ if name[0].islower()]


def returned_classes() -> list[type]:
    return [find(name, package) for package, names in RETURNED.items() for name in names.split()]


def find(name: str, package: str) -> type:
    """The class of that name, in whichever file defines it."""
    modules = defining_modules()[name]
    if len(modules) > 1:
        modules = [module for module in modules if module.split(".")[1] == package]
    if len(modules) != 1:
        raise LookupError(f"corpusmith.{package} must define one class {name}; found {modules}")
    return getattr(import_module(modules[0]), name)


@cache
def defining_modules() -> dict[str, list[str]]:
    """Modules by class name. The source is searched, since importing all of it is slow."""
    root = Path(corpusmith.__file__).parent
    modules = defaultdict(list)
    for path in sorted(root.rglob("*.py")):
        module = ".".join(path.relative_to(root.parent).with_suffix("").parts)
        for name in re.findall(r"^class (\w+)", path.read_text(encoding="utf-8"), re.MULTILINE):
            modules[name].append(module.removesuffix(".__init__"))
    return modules


def public_members(cls: type) -> dict[str, object]:
    """Fields in their order, then the rest by name. A field without a default maps to None."""
    fields = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()
    names = [*(field.name for field in fields), *getattr(cls, "_fields", ()), *dir(cls)]
    members = {name: getattr(cls, name, None) for name in names if not name.startswith("_")}
    return {name: each for name, each in members.items() if each not in (tuple.count, tuple.index)}


def is_method(member: object) -> bool:
    return inspect.isfunction(member) or inspect.ismethod(member)
