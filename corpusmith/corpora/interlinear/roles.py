"""Chooses the roles of a family of tiers: an independent tier and all that depend on it.

The hierarchy comes first. Speech is on the highest tier that has words; above it are only numbers
and empty stretches. What divides speech and spells it is words, and what divides words is morphs.
Any other tier annotates the sentence, word or morph that it hangs from. Names and values then tell
a translation from a note, and a gloss from a part of speech. The user's roles overrule all this.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from corpusmith.corpora.attribute_names import distinct, plain_name
from corpusmith.corpora.interlinear import tier_evidence as evidence
from corpusmith.corpora.interlinear.phrases import MORPH_POS, WORD_GLOSS
from corpusmith.corpora.interlinear.tiers import Role, Tier, given_role

SAID = (Role.SPEECH, Role.WORDS, Role.MORPHS)
"""The roles of tiers that have what was said, from the largest unit to the smallest."""

_FLEX_NAMES = {"cf": "entry", "type": "type", "hn": "hn"}


class Family:
    """``tiers`` has the independent one first. ``language`` is the corpus's code."""

    def __init__(self, tiers: Sequence[Tier], given: Mapping[str, str], language: str) -> None:
        self.tiers = list(tiers)
        self._language = language
        self._given = {tier: role for tier in tiers if (role := given_role(tier.name, given))}
        self._named = {tier: evidence.named_role(tier) for tier in tiers}
        self._said: dict[Role, Tier] = {}

    def choose(self) -> Tier | None:
        """Give each tier its role, and return the highest that has speech, if any has."""
        self._said = {role: tier for tier, role in reversed(self._given.items()) if role in SAID}
        if not self._said.keys() & {Role.SPEECH} and (carrier := self._carrier()):
            self._said.setdefault(self._size_of(carrier), carrier)
        if not self._said:
            return None
        for role in (Role.WORDS, Role.MORPHS):
            if role not in self._said and (found := self._division(role)):
                self._said[role] = found
        roles = {tier: role for role, tier in self._said.items()}
        for tier in self.tiers:
            tier.role = roles.get(tier) or self._given.get(tier) or self._annotating(tier)
            if tier.role in SAID and tier not in roles:
                tier.role = Role.OTHER
        self._guess_the_unnamed()
        return next(self._said[role] for role in SAID if role in self._said)

    def _free(self) -> list[Tier]:
        taken = {*self._given, *self._said.values()}
        return [tier for tier in self.tiers if tier not in taken and evidence.has_letters(tier)]

    def _is_foreign(self, tier: Tier) -> bool:
        return evidence.named_language(tier) not in ("", self._language)

    def _may_be_said(self, tier: Tier) -> bool:
        named = self._named[tier]
        if named is None:
            is_code = evidence.is_labelling(tier) or evidence.is_numbering(tier)
            is_code = is_code or evidence.has_phones(tier)
            return not is_code and not (tier.parent and self._is_foreign(tier))
        is_numbering = evidence.is_numbering(tier) and any(t.parent is tier for t in self.tiers)
        return named in SAID and not is_numbering

    def _carrier(self) -> Tier | None:
        fit = [tier for tier in self._free() if self._may_be_said(tier)]
        highest = []
        for tier in fit:
            above = list(tier.lineage())[1:]
            are_frames = all(not each.values or self._is_frame(each) for each in above)
            is_below = any(each in fit or each in self._said.values() for each in above)
            if not is_below and (are_frames or self._named[tier] in SAID):
                highest.append(tier)
        return max(highest, key=self._weight, default=None) or self._phonetic()

    def _is_frame(self, tier: Tier) -> bool:
        is_code = evidence.is_labelling(tier) and len(set(tier.values)) == 1
        role = self._given.get(tier, self._named[tier])
        return evidence.is_numbering(tier) or is_code or role in (Role.REF, Role.IGNORE)

    def _phonetic(self) -> Tier | None:
        """A phonetic transcription of whole sentences is the speech, if no other tier is."""
        for tier in self._free():
            is_phonetic = {"ipa", "phonetic", "ph", "phon"} & set(evidence.name_parts(tier.name))
            if is_phonetic and evidence.mean_words(tier) >= 2:
                return tier
        return None

    def _weight(self, tier: Tier) -> tuple[bool, ...]:
        is_analysed = any(each.divides for each in self.tiers if tier in each.lineage())
        named = self._named[tier]
        return not self._is_foreign(tier), is_analysed, named is Role.SPEECH, named in SAID

    def _size_of(self, tier: Tier) -> Role:
        if tier.divides and evidence.mean_words(tier) < 1.3:
            is_divided = any(each.divides for each in self.tiers if each.parent is tier)
            is_whole = is_divided or self._named[tier] is Role.WORDS
            return Role.MORPHS if evidence.has_affixes(tier) and not is_whole else Role.WORDS
        if tier.parent and self._named[tier] is Role.WORDS and evidence.mean_words(tier) < 1.3:
            return Role.WORDS
        return Role.SPEECH

    def _division(self, role: Role) -> Tier | None:
        larger = [self._said[each] for each in SAID[: SAID.index(role)] if each in self._said]
        if not larger:
            return None
        fit = []
        for tier in self._free():
            named, is_inside = self._named[tier], self._level(tier) is Role.WORDS
            if self._level(tier) is Role.MORPHS or named not in (None, *SAID):
                continue
            if role is Role.WORDS:
                is_unit = self._size_of(tier) is role and not self._is_below_division(tier)
                is_fit = is_unit and (named is role or evidence.spells(tier, larger[-1]))
            else:
                is_unit = (is_inside and tier.divides) or self._size_of(tier) is role
                # A tier "morph" may have an analyser's tags instead.
                is_plain = named is role and not evidence.has_labels(tier)
                is_fit = is_plain or (
                    (is_unit or named is role) and evidence.spells(tier, larger[-1])
                )
            if is_fit:
                fit.append(tier)
        return max(fit, key=lambda each: (each.divides, self._named[each] is role), default=None)

    def _is_below_division(self, tier: Tier) -> bool:
        above = list(tier.lineage())[1:]
        return any(each.divides and evidence.mean_words(each) < 1.3 for each in above)

    def _level(self, tier: Tier) -> Role:
        """Whether it hangs from morphs, from words, or else from sentences."""
        above = list(tier.lineage())[1:]
        levels = (role for role in (Role.MORPHS, Role.WORDS) if self._said.get(role) in above)
        return next(levels, Role.SPEECH)

    def _annotating(self, tier: Tier) -> Role:
        named = self._named[tier]
        if not tier.values:
            return Role.IGNORE
        if self._level(tier) is not Role.SPEECH:
            if named is Role.TRANSLATION or (named is None and evidence.named_language(tier)):
                return Role.GLOSS
            return named if named in (Role.GLOSS, Role.POS) else Role.OTHER
        if named is Role.GLOSS and ("phrase" in tier.name.lower() or not self._is_aligned(tier)):
            return Role.TRANSLATION
        if named is Role.POS and not self._is_aligned(tier):
            return Role.OTHER
        if named in (None, Role.SPEECH) and evidence.is_numbering(tier):
            is_above = any(tier in said.lineage() for said in self._said.values())
            return Role.REF if is_above else Role.OTHER
        if named in (None, Role.SPEECH) and self._is_foreign(tier):
            return Role.TRANSLATION
        return Role.OTHER if named is None or named in SAID else named

    def _is_aligned(self, tier: Tier) -> bool:
        """Whether a sentence's value mostly has one piece for each of its words."""
        hits = []
        for annotation in filter(lambda each: each.value and each.parent, tier.annotations):
            siblings = annotation.parent.children if annotation.parent else []
            family = [*annotation.lineage(), *siblings]
            lines = (
                " ".join(each.value for each in family if each.tier is said)
                for said in self._said.values()
            )
            own = [each.value for each in siblings if each.tier is tier]
            hits.append(len(" ".join(own).split()) in [len(line.split()) for line in lines])
        return sum(hits) >= 0.6 * len(hits)

    def _guess_the_unnamed(self) -> None:
        """Fill the usual roles that no name has claimed, from the values."""
        said = next(self._said[role] for role in SAID if role in self._said)
        for tier in self._free():
            if self._named[tier] is not None or tier.role is not Role.OTHER:
                continue
            level = self._level(tier)
            taken = {each.role for each in self.tiers if self._level(each) is level}
            is_glossed = any(each.role is Role.GLOSS for each in self.tiers)
            if evidence.spells(tier, said) or evidence.is_numbering(tier):
                continue
            if level is not Role.SPEECH:
                is_closed = _variety(tier) < 0.4 * _variety(self._said[level])
                role = Role.POS if is_closed or is_glossed else Role.GLOSS
                is_few = _variety(tier) < len(tier.values) < 30
                is_usual = 2 * len(tier.values) > len(self._said[level].values)
                is_fit = is_usual and (role is Role.GLOSS or is_closed or is_few)
            elif not is_glossed and evidence.has_labels(tier) and self._is_aligned(tier):
                role, is_fit = Role.GLOSS, True
            else:
                role = Role.TRANSLATION
                is_prose = evidence.mean_words(tier) >= 2 and not evidence.is_labelling(tier)
                sentences = len(tier.parent.annotations) if tier.parent else 0
                is_fit = is_prose and not tier.divides and 2 * len(tier.values) >= sentences
            if is_fit and role not in taken:
                tier.role = role

    def name_attributes(self, usage: Counter[str]) -> None:
        """The most used tier of a role gets its plain name; ``usage`` is by ``shared_name``."""
        taken: list[str] = []
        for tier in sorted(self.tiers, key=lambda each: -usage[self.shared_name(each)]):
            level, own = self._level(tier), self.shared_name(tier)
            if tier.role is Role.OTHER:
                flex = [_FLEX_NAMES[part] for part in own.split("_") if part in _FLEX_NAMES]
                name = f"morph_{flex[0] if flex else own}" if level is Role.MORPHS else own
            elif tier.role is Role.GLOSS and level is Role.WORDS:
                name = WORD_GLOSS
            else:
                name = MORPH_POS if (tier.role, level) == (Role.POS, Role.MORPHS) else tier.role
            if name in taken and tier.role is not Role.NOTE:
                suffix = evidence.named_language(tier) or own.rpartition("_")[2]
                name = distinct([*dict.fromkeys(taken), f"{name}_{suffix}"])[-1]
            elif tier.role is Role.OTHER and name in (*Role, "word", "who", "lemma_lc", "lc"):
                name = f"{name}_tier"
            tier.attribute = str(name)
            taken += [name] * (tier.role is not Role.IGNORE)

    def shared_name(self, tier: Tier) -> str:
        """A tier's name without its speaker's, which is what it has in common with the first."""
        first = self.tiers[0]
        own = tier.name.partition("@")[0].lower().replace("-", " ").replace("_", " ").split()
        lead = first.name.lower().replace("-", " ").replace("_", " ").split()[:1]
        whose = {*tier.participant.lower().split(), *first.participant.lower().split()}
        kept = [part for part in own if part not in whose and [part] != lead]
        return plain_name(" ".join(kept or own or ["tier"])).strip("_") or "tier"


def _variety(tier: Tier) -> int:
    return len(set(tier.values))
