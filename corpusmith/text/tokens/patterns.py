"""The regular expression that finds the tokens in a stretch of text without white space."""

from collections.abc import Iterable

import regex

from corpusmith.text.normalise import APOSTROPHES
from corpusmith.text.tokens.defaults import TYPED_CLICKS, URDU_LETTER_NAME, URDU_STOP, Defaults
from corpusmith.text.tokens.rules import TokenRules

APOSTROPHE = f"[{APOSTROPHES}]"
# Unicode's word breaks count Armenian ՞, the geresh and tone letters among the letters.
_LETTER = r"[\p{L}\p{M}\p{N}_\p{Word_Break=ALetter}]"
_WORD_ENDS = rf"(?!{_LETTER})"

# Every repetition that can fail at its end is bounded, so that time stays linear in any input.
_URL = (
    r"(?:[a-zA-Z]{3,8}://|www\.)"
    r"(?:\([^()]{0,80}\)|[.,;:!?'’]{0,3}[^()\[\]<>\"“”‘«».,;:!?'’…።፣،。])+"
)
_EMAIL = r"\w[\w.+-]{0,63}@\w[\w-]{0,62}(?:\.\w[\w-]{0,62})+"
_HANDLE = rf"(?<!{_LETTER})[#@]\p{{L}}{_LETTER}*"
ADDRESS = regex.compile(f"{_URL}|{_EMAIL}|{_HANDLE}")
"""A URL, an e-mail address, a hashtag or a user's handle."""
_EMOTICON = r"^(?:[:;]-?[()DP]|<3)$"
_STRAY_MARKUP = r"</?[a-z]{1,20}/?>"
_JOINERS = (
    r"[-‐‑·‧՟״᐀᠊\p{Cf}]",
    # Gershayim, as against a quotation that opens after a prefix.
    r"(?<=[א-ת])[\"”“](?=[א-ת](?![א-ת]))|(?<=[א-ת]{2})[\"”“](?=[א-ת]{2,3}(?![א-ת\"”“]))",
    APOSTROPHE,
    r"(?<=\d)[.,:/٫٬．](?=\d)",
    # An Ethiopic abbreviation has a lone letter beside its slash: ዶ/ር, ት/ቤት.
    r"(?<=\b\p{Ethiopic})/(?=\p{Ethiopic})|(?<=\p{Ethiopic})/(?=\p{Ethiopic}\b)",
    # The Greek hypodiastole, which tells a pronoun from a conjunction: ό,τι.
    r"(?<=\b[τΤ]?[όΌὅὍΟ]),(?=[τΤ][ιεΙΕ])",
    r"(?<=\p{Lu})&(?=\p{Lu})",
    # A suffix on an abbreviation or a number: Kft.-től, A.Ş.'nin, EU:s.
    r"\.[-'’](?=\p{Ll})",
    r"(?<=[\p{Lu}\d]):(?=\p{Ll})",
    # A site's or a file's name.
    r"\.(?=(?:[a-z\d-]{2,40}\.)?[a-z]{2,4}\b)",
)
_VOWELS = "aeiouvàáâãäèéêëìíîïòóôõöùúûüāăąēęěīįĩōǫõũūųẽɑɔəɛɨɪʉʊʌ"
_LENGTH_MARK = rf"(?<=(?i:[{_VOWELS}])\p{{M}}{{0,3}}):{APOSTROPHE}?(?=\p{{Ll}})"
_TYPED_CLICK = rf"[{TYPED_CLICKS}]{{1,2}}(?=\p{{L}})"
# Arabic's signs for a year, a page or a verse span the digits after them.
_NUMBER_SIGN = r"[\u0600-\u0605\u06dd]"
_TSHEG = "[་༌]"
_RUNS = r"\.{2,}|-{2,}|!{2,}|\?{2,}|\*{2,}|_{2,}|''|``|::|፡፡"


def token_pattern(rules: TokenRules, defaults: Defaults) -> regex.Pattern[str]:
    letters = sorted((*rules.letters, *defaults.letters), key=len, reverse=True)
    clicks = [_TYPED_CLICK] if defaults.has_clicks else []
    letter = "|".join([*map(_spelling, filter(None, letters)), _LETTER, *clicks])
    joiners = (*_JOINERS, _LENGTH_MARK) if defaults.is_unknown else _JOINERS
    enclitic = rf"(?:{_any_of(rules.enclitics)})(?![-\w])"
    joiner = rf"(?!{enclitic})(?:{'|'.join(joiners)})"
    word = rf"{_NUMBER_SIGN}?(?:{letter})++(?:{joiner}(?:{letter})++)*+\p{{Cf}}*{_TSHEG}?"
    # Initials and the like: T.C., a.m.k., ዓ.ም.
    dotted = r"(?:\p{L}\p{M}*\p{Ll}?\.){2,8}(?![-'’]?[\p{Ll}\p{Lo}]|\p{Lu}\b)"
    dotted_bare = r"(?:\p{L}\.){1,8}\p{L}(?!\w|\.[-'’]?\p{Ll})"
    dotted_suffixed = r"(?:\p{L}\.){2,8}\p{Lu}?[-'’]\p{Ll}+"
    stop = f"[.{URDU_STOP}]"
    dotted_names = rf"(?:{URDU_LETTER_NAME}{stop}){{1,7}}{URDU_LETTER_NAME}{_WORD_ENDS}{stop}?"
    choices = [
        *rules.patterns,
        _URL,
        _EMAIL,
        _HANDLE,
        _EMOTICON,
        _STRAY_MARKUP,
        rf"(?<!{_LETTER})(?:{_any_of(rules.words)}){_WORD_ENDS}",
        _any_of(short for short in (*rules.titles, *rules.abbreviations) if "." in short[:-1]),
        dotted_suffixed,
        dotted,
        dotted_bare,
        dotted_names,
        rf"(?:{_any_of(rules.proclitics)})(?=\p{{L}})",
        rf"(?<={_LETTER}){enclitic}",
        word,
        _RUNS,
        _any_of(end for end in rules.sentence_ends if len(end) > 1),
        # Any other character, with its marks; an emoji sequence or a flag is one cluster.
        r"\X",
    ]
    return regex.compile("|".join(f"(?:{choice})" for choice in choices))


def _any_of(entries: Iterable[str]) -> str:
    longest_first = sorted(filter(None, entries), key=len, reverse=True)
    return "|".join(map(_spelling, longest_first)) or "(?!)"


def _spelling(entry: str) -> str:
    return "(?i:" + APOSTROPHE.join(map(regex.escape, regex.split(APOSTROPHE, entry))) + ")"
