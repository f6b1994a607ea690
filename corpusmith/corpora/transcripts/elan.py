"""ELAN's .eaf files. Each family of tiers with speech is a speaker, and each sentence a turn."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from corpusmith.core.document import Drop, Incoming
from corpusmith.core.reasons import NO_TEXT
from corpusmith.corpora.interlinear import tier_evidence as evidence
from corpusmith.corpora.interlinear.assembly import phrases_of, sentence_tier
from corpusmith.corpora.interlinear.documents import (
    interlinear_texts,
    note_wordless,
    sentence_attributes,
)
from corpusmith.corpora.interlinear.phrases import Phrase, is_glossed
from corpusmith.corpora.interlinear.roles import SAID, Family
from corpusmith.corpora.interlinear.spacing import part_punctuation, running_text
from corpusmith.corpora.interlinear.tiers import Annotation, Role, Tier, given_role, tier_choices
from corpusmith.corpora.paragraph_builder import ParagraphBuilder
from corpusmith.corpora.source import Source, TextKeys
from corpusmith.corpora.transcripts import tier_names
from corpusmith.corpora.transcripts.elan_export import is_own, own_fields, own_phrases
from corpusmith.corpora.transcripts.elan_file import hosts_by_time, read_tiers, stretch
from corpusmith.corpora.transcripts.transcription_marks import write_speech
from corpusmith.corpora.transcripts.turns import Turn, media_name, speaker_identity, transcript
from corpusmith.corpora.xml_events import read_events, root_of

_NO_SPEECH = Drop(NO_TEXT, "No tier seems to hold speech. Name one with --tier NAME=speech.")
_ATTACHED = (Role.TRANSLATION, Role.LITERAL, Role.NOTE, Role.GLOSS, Role.POS, Role.SPEAKER)


def read_elan(source: Source) -> Iterator[Incoming]:
    root = root_of(read_events(source))
    tiers = read_tiers(root, source.name)
    if is_own(root, tiers, source.name) and not source.options.tiers:
        fields = {"id": source.stem, **own_fields(root)}
        own = list(own_phrases(tiers))
        return interlinear_texts(source, TextKeys(source), fields, own, keeps_words=True)
    spoken = _choose_roles(tiers, source)
    source.options.chosen(tier_choices(source.name, tiers))
    if not spoken and any(tier.values for tier in tiers):
        return iter([source.whole(_NO_SPEECH)])
    phrases: list[Phrase] = []
    speakers: dict[str, dict[str, str]] = {}
    whos: dict[str, str] = {}
    for said in spoken:
        participant = _participant(said)
        label = _label(said, participant)
        who = whos.setdefault(participant, label) if participant else label
        speakers.setdefault(who, speaker_identity(participant))
        for _, phrase in phrases_of(said, keeps_names=True):
            phrase.who = phrase.who or who
            phrases.append(phrase)
    phrases.sort(key=lambda phrase: phrase.start or 0)
    for number, phrase in enumerate(phrases):
        phrase.paragraph = number
    media = next(root.iter("MEDIA_DESCRIPTOR"), root)
    fields = {"id": source.stem, "audio": media_name(media.get("MEDIA_URL", ""))}
    if is_glossed(phrases):
        part_punctuation(phrases)
        return interlinear_texts(source, TextKeys(source), fields, phrases, speakers)
    note_wordless(source, phrases)
    return transcript(source, list(_turns(phrases)), speakers, fields)


def _participant(tier: Tier) -> str:
    return next(filter(None, (each.participant for each in tier.lineage())), "")


def _label(said: Tier, participant: str) -> str:
    """A dependent tier is often named for its language, or by FLEx as ``A_word-txt-ga``."""
    if flex := re.fullmatch(r"(.+)_(?:phrase|word|morph)-\w+-.+", said.name):
        return flex[1]
    if said.parent and participant and "@" not in said.name:
        return participant
    return tier_names.speaker_in(said.name) or participant or said.name


def _choose_roles(tiers: Sequence[Tier], source: Source) -> list[Tier]:
    """Give the tiers their roles, and return those that have each speaker's speech."""
    tops = [tier for tier in tiers if not tier.parent and tier.annotations]
    spoken = {top: said for top in tops if (said := _family(top, tiers, source).choose())}
    for top in sorted(tops, key=lambda tier: _is_main(tier, source)):
        others = [said for other, said in spoken.items() if other is not top]
        if _attach(top, others, spoken.get(top), source):
            spoken.pop(top, None)
    for tier in tiers:
        tier.role = Role.IGNORE
    families = [_family(top, tiers, source) for top in spoken]
    chosen = [said for family in families if (said := family.choose())]
    usage = Counter(family.shared_name(tier) for family in families for tier in family.tiers)
    for family in families:
        family.name_attributes(usage)
    for tier in tiers:
        strays = sum(bool(each.value and not each.parent) for each in tier.annotations)
        if strays and tier.parent and tier.role is not Role.IGNORE:
            source.note_each(f'annotations on "{tier.name}" that belong to no sentence: {strays}.')
    return chosen


def _family(top: Tier, tiers: Sequence[Tier], source: Source) -> Family:
    below = [tier for tier in tiers if tier is not top and top in tier.lineage()]
    return Family([top, *below], source.options.tiers, source.language_code)


def _is_main(tier: Tier, source: Source) -> bool:
    return (given_role(tier.name, source.options.tiers) or evidence.named_role(tier)) is Role.SPEECH


def _attach(top: Tier, spoken: Sequence[Tier], own: Tier | None, source: Source) -> bool:
    """Make an independent tier depend on the speech that it annotates, if it does annotate any."""
    given = given_role(top.name, source.options.tiers)
    named = given or evidence.named_role(top)
    if given in (Role.SPEECH, Role.IGNORE) or own not in (None, top) or not top.values:
        return False
    whose = top.participant or top.name.partition("@")[2]
    same = [said for said in spoken if whose in (_participant(said), said.name.partition("@")[2])]
    is_foreign = evidence.named_language(top) not in ("", source.language_code)
    annotates = bool(given) or named in _ATTACHED or (is_foreign and named not in SAID)
    hosts = same if whose and (same or not annotates) else spoken
    sentences = [each for said in hosts for each in sentence_tier(said).annotations]
    found = hosts_by_time(top, sentences)
    pairs = [(each, host) for each, host in zip(top.annotations, found, strict=True) if host]
    coinciding = sum(stretch(each) == stretch(host) for each, host in pairs)
    is_parallel = coinciding >= max(0.8 * len(found), 3) and named is not Role.SPEECH
    is_part = own and named is Role.WORDS and len(pairs) >= 0.8 * len(found)
    is_repeat = own is not None and _repeats(top, pairs)
    if not pairs or not (annotates or is_parallel or is_part or is_repeat):
        return False
    # Of two parallel tiers with no telling names, the speech is the earlier in the file.
    rival = pairs[0][1].tier
    is_first = top.position < rival.position and not _is_main(rival, source)
    if is_parallel and own and is_first and not (annotates or is_repeat):
        return False
    for annotation, host in pairs:
        host.adopt(annotation)
    top.parent = Counter(host.tier for _, host in pairs).most_common(1)[0][0]
    vars(top).pop("divides", None)
    return True


def _repeats(top: Tier, pairs: Sequence[tuple[Annotation, Annotation]]) -> bool:
    """Whether a tier writes its hosts' speech again, in stretches as long or shorter.

    Intonation units beside sentences are such a tier; as a speaker they would double every count.
    """
    worded = [(each, host) for each, host in pairs if each.value]
    alike = [host for each, host in worded if evidence.likeness([each.value], [host.value]) > 0.7]
    if len(alike) < max(0.7 * len(top.values), 3):
        return False
    rival = alike[0].tier
    return (len(top.values), top.position) > (len(rival.values), rival.position)


def _turns(phrases: Sequence[Phrase]) -> Iterator[Turn]:
    for phrase in phrases:
        block = ParagraphBuilder()
        write_speech(block, phrase.text or running_text(phrase.words), phrase.who)
        # A turn that nothing annotates may have several sentences.
        if phrase.values:
            block.mark("s", 0, sentence_attributes(phrase))
        if paragraph := block.take():
            yield Turn(phrase.who, paragraph, phrase.start, phrase.end, phrase.turn)
