"""A Hunspell dictionary as a source of analyses, read by spylls."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from corpusmith.core.document import MISSING
from corpusmith.core.errors import InputError, missing_extra
from corpusmith.core.language import Language
from corpusmith.morphology.analysis import Analysis
from corpusmith.morphology.lexicons.tagsets import lexicon_tagset


class Hunspell:
    """The lemma is the dictionary's word or its ``st:`` field; ``po:`` gives the part of speech."""

    def __init__(self, path: Path, language: Language | None = None) -> None:
        try:
            from spylls.hunspell import Dictionary
        except ImportError:
            raise missing_extra("A Hunspell dictionary", "hunspell") from None
        for partner in (path.with_suffix(".aff"), path.with_suffix(".dic")):
            if not partner.is_file():
                raise InputError(
                    partner, "is missing. A Hunspell dictionary is a .dic and an .aff."
                )
        try:
            self._dictionary = Dictionary.from_files(str(path.resolve().with_suffix("")))
        except Exception as error:  # spylls lets through whatever its parsing happens to raise.
            raise InputError(path, f"cannot be read as a Hunspell dictionary: {error}.") from None
        self._tags = lexicon_tagset("words", language)

    def lookup(self, word: str) -> Sequence[Analysis]:
        lookuper = self._dictionary.lookuper
        if not lookuper(word, capitalization=False):
            return ()
        if conversions := self._dictionary.aff.ICONV:
            word = conversions(word)
        forms = lookuper.good_forms(word, capitalization=False)
        readings = [self._analysis(getattr(form, "parts", [form])) for form in forms]
        # A number, or words joined by hyphens, is accepted without being a form of anything.
        return readings or [Analysis(word)]

    def guess(self, word: str) -> Sequence[Analysis]:
        return ()

    def forms(self, lemma: str, upos: str, feats: str) -> Iterable[tuple[str, Analysis]]:
        entries = self._dictionary.dic.homonyms(lemma)
        for form in dict.fromkeys(form for entry in entries for form in self._affixed(entry)):
            yield from ((form, found) for found in self.lookup(form) if found.lemma == lemma)

    def words(self) -> Iterator[str]:
        """The dictionary's own words, without their affixes."""
        return (entry.stem for entry in self._dictionary.dic.words if self.lookup(entry.stem))

    def _affixed(self, entry: Any) -> Iterator[str]:
        """Every way to put on the entry's affixes; ``lookup`` then weeds them out."""
        once = list(self._suffixed(entry.stem, entry.flags))
        twice = [form for stem, flags in once for form, _ in self._suffixed(stem, flags)]
        forms = [entry.stem, *(form for form, _ in once), *twice]
        yield from forms
        for flag in sorted(entry.flags):
            for prefix in self._dictionary.aff.PFX.get(flag, ()):
                yield from (prefix.add + form.removeprefix(prefix.strip) for form in forms)

    def _suffixed(self, stem: str, flags: Iterable[str]) -> Iterator[tuple[str, set[str]]]:
        for flag in sorted(flags):
            for suffix in self._dictionary.aff.SFX.get(flag, ()):
                if suffix.cond_regexp.search(stem):
                    yield stem.removesuffix(suffix.strip) + suffix.add, suffix.flags

    def _analysis(self, parts: Sequence[Any]) -> Analysis:
        *modifiers, head = parts
        fields = head.in_dictionary.data if head.in_dictionary else {}
        lemma = "".join(part.text for part in modifiers) + fields.get("st", [head.stem])[0]
        upos, feats = self._tags.universal(fields.get("po", []))
        morphs = [f"{part.text}/STEM" for part in modifiers]
        morphs += [f"{affix.add}/{affix.flag}" for affix in (head.prefix, head.prefix2) if affix]
        morphs.append(f"{head.stem}/{'STEM' if upos == MISSING else upos}")
        morphs += [f"{affix.add}/{affix.flag}" for affix in (head.suffix, head.suffix2) if affix]
        return Analysis(lemma, upos, feats, "+".join(morphs))
