"""Which encoding some bytes are in.

Marks and valid UTF-8 are proof. A declaration is believed unless it makes nonsense of the text.
Otherwise chardet proposes, and the look of the decoded words decides: chardet knows few
languages, and takes Tajik in PTCP154 for Bulgarian in MacCyrillic. A few words are read in a code
page of the expected language, if they make words of its letters there.
"""

import codecs
import logging
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from corpusmith.core.errors import UsageError

logger = logging.getLogger(__name__)

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARATION = re.compile(
    rb"""<(?:\?xml[^>]{0,200}?encoding|meta[^>]{0,200}?charset)\s*=\s*["']?\s*([\w:.-]+)""", re.I
)
_DECLARATION_BYTES = 16 << 10
_SAMPLE_BYTES = 24 << 10
_UNSHOWN = re.compile(rb"(?is)<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1|\Z)")
_LINE_OR_TAG = re.compile(rb"[^\r\n<>]+")

# Files that name the first are nearly always in the second, as browsers assume too.
_SUPERSETS = {
    "ascii": "cp1252",
    "iso8859-1": "cp1252",
    "iso8859-9": "cp1254",
    "iso8859-11": "cp874",
    "tis-620": "cp874",
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
}
_LABELS = {"windows-874": "cp874", "iso-8859-8-i": "iso8859-8", "macintosh": "mac-roman"}
_WINDOWS = ("cp1252", "cp1250", "cp1251", "cp1254", "cp1257", "cp1253", "cp1255", "cp1256")
_CENTRAL_ASIAN = ("ptcp154", "koi8-t", "kz1048")
_NATIONAL = (
    *_WINDOWS,
    "cp874",
    *_CENTRAL_ASIAN,
    *(f"iso8859-{part}" for part in (2, 3, 4, 5, 7, 10, 13, 14, 15, 16)),
    "koi8-r",
    "koi8-u",
)
_FEW_BYTES = 200
"""On fewer bytes beyond ASCII than this, the expected language says more than chardet does."""
_SIGN_ENDS_WORD = re.compile(r"[^\W\d][¶¹¼¾¦]")
"""The letters of an ISO page, read in the Windows page of the same language."""
_TOO_CLOSE = 0.02
_UNUSUAL = ("cp1006", "cp720", "hp-roman8", "cp864")

_IMPLAUSIBLE = r"""(?x)
    [\x80-\x9f\ufffd\p{Co}]
  | (?<=\p{L}) [[\p{S}\p{No}†‡§¶‰•‚„‹›¡¿]--[\x00-\x7f´]]+ (?=\p{L})
  | (?<![\p{L}\d]) [[\p{S}\p{No}†‡¶‰]--[\x00-\x7f´]] (?=\p{Ll})
  | (?<=\p{Ll}) [[\p{Sm}\p{Sk}]--[\x00-\x7f´]]
  | (?<=\p{Ll}) [\p{Lu}--A-Z] | (?<=[\p{Ll}--a-z]) [A-Z]
  | (?<=\p{Latin}) [\p{L}--\p{Latin}--\p{Common}--\p{Han}--\p{Hiragana}--\p{Katakana}--\p{Hangul}]
  | (?<=[\p{Cyrillic}\p{Greek}\p{Arabic}\p{Hebrew}\p{Thai}]) \p{Latin}
  | (?<=[\p{Latin}--A-Za-z]{3}) [\p{Latin}--A-Za-z]
"""


@dataclass(frozen=True)
class EncodingGuess:
    """The likeliest encoding of some bytes, by Python's name for it."""

    encoding: str
    rival: str | None = None
    """Another code page that is as likely, and gives other letters."""


def codec_name(label: str | None) -> str | None:
    """Python's name for an encoding's label; None if it names no text encoding."""
    name = (label or "").strip(" \"'").lower().removeprefix("x-")
    try:
        codec = codecs.lookup(_LABELS.get(name, name))
        b"\xff ".decode(codec.name, "replace")
    except (LookupError, ValueError):
        return None
    return None if "escape" in codec.name else codec.name


def check_encoding(label: str) -> str:
    """The codec for an encoding that the user named."""
    if name := codec_name(label):
        return name
    raise UsageError(f'"{label}" is not an encoding. Give one such as utf-8 or windows-1251.')


def wide_or_marked(start: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 and UTF-32."""
    for mark, name in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return name
    start = start[: min(len(start), 4096) // 4 * 4]
    if b"\0" not in start:
        return None
    for name, top in (("utf-32-le", start[3::4]), ("utf-32-be", start[::4])):
        if not any(top) and _is_text(start, name):
            return name
    # In any alphabet, the high bytes take few values, and spaces make some of them zero.
    odd, even = start[1::2], start[::2]
    name, high = ("utf-16-le", odd) if odd.count(0) > even.count(0) else ("utf-16-be", even)
    return name if high.count(0) * 20 > len(high) and _is_text(start, name) else None


def guess_encoding(data: bytes, declared: str | None = None, letters: str = "") -> EncodingGuess:
    """``declared`` is a server's word; ``letters`` are those of the expected language."""
    if certain := wide_or_marked(data):
        return EncodingGuess(certain)
    written = _DECLARATION.search(data, 0, _DECLARATION_BYTES)
    labels = [codec_name(declared), codec_name(written[1].decode() if written else None)]
    named = [_SUPERSETS.get(name, name) for name in labels if name and not name.startswith("utf")]
    if data.isascii():
        return EncodingGuess(next((name for name in named if name.startswith("iso2022")), "utf-8"))
    # Old templates leave comments and scripts in a code page on pages whose text is UTF-8.
    if _is_mostly_utf8(data) or (b"<" in data and _is_mostly_utf8(_UNSHOWN.sub(b"", data))):
        return EncodingGuess("utf-8")
    sample = _non_ascii_lines(data)
    # Servers say Latin-1 when nobody has told them anything, so the page's own word comes first.
    named.sort(key=lambda name: name == "cp1252")
    for name in named:
        if not _implausibility(sample, name, letters if name == "cp1252" else ""):
            return EncodingGuess(name)
    return _cheapest_encoding(sample, named, letters)


def is_unicode(data: bytes) -> bool:
    """Whether some bytes need no code page."""
    return data.isascii() or bool(wide_or_marked(data)) or _is_mostly_utf8(data)


def likeliest_page(sample: bytes, pages: Sequence[str], letters: str = "") -> str:
    """The code page in which a few words, such as file names, read best; of equals, the first."""

    def cost(page: str) -> float:
        text = sample.decode(page, "replace")
        special = [char for char in text if not char.isascii()]
        signs = sum(unicodedata.category(char)[0] not in "LM" for char in special)
        # By bytes, or the pages with two for a letter would have half as many foreign ones.
        foreign = sum(
            len(char.encode(page, "ignore"))
            for char in special
            if char.isalpha() and char.lower()[0] not in letters
        )
        return signs + _implausibility(sample, page, "") + foreign / 3

    return min(pages, key=cost)


def _is_text(data: bytes, encoding: str) -> bool:
    text = data.decode(encoding, "replace")[:-1]
    return not re.search("[\0-\x08\x0e-\x19\ufffd]", text)


def _is_mostly_utf8(data: bytes) -> bool:
    """Legacy text hardly ever forms valid sequences, while UTF-8 pages do have stray bytes."""
    text = codecs.utf_8_decode(data, "replace", False)[0]
    broken = "\ufffd" in text and text.count("\ufffd") - data.count("\ufffd".encode())
    if not broken:
        return not text.isascii()
    return len(text) - len(text.encode("ascii", "ignore")) - broken > 2 * broken


def _non_ascii_lines(data: bytes) -> bytes:
    """The stretches that tell encodings apart, without the markup and scripts between them."""
    sample = bytearray()
    for line in _LINE_OR_TAG.finditer(data):
        if not line[0].isascii():
            first = re.search(rb"[\x80-\xff]", line[0])
            start = max(first.start() - 200, 0) if first else 0
            sample += line[0][start : start + _SAMPLE_BYTES] + b"\n"
            if len(sample) >= _SAMPLE_BYTES:
                break
    return bytes(sample)


def _implausibility(sample: bytes, encoding: str, letters: str) -> float:
    """How much of a decoding no writer would have typed. A foreign letter is a small fault."""
    import regex

    text = sample.decode(encoding, "replace")
    faults = float(len(regex.findall(_IMPLAUSIBLE, text, flags=regex.V1)))
    if letters:
        used = (char for char in set(text) if char.isalpha() and not char.isascii())
        faults += sum(text.count(char) for char in used if char.lower()[0] not in letters) / 3
    return faults


def _cheapest_encoding(sample: bytes, named: list[str], letters: str) -> EncodingGuess:
    """The candidate with the least sum of prior cost and implausible characters a byte."""
    non_ascii_bytes = len(sample) - len(sample.decode("ascii", "ignore")) + 10
    # On a few letters, chardet's lead over the commonest code page means little.
    margins = {"cp1252": _TOO_CLOSE + 4 / non_ascii_bytes}
    costs: dict[str, float] = {}
    priors = _prior_costs(sample, named, non_ascii_bytes)
    if non_ascii_bytes < _FEW_BYTES and (own := _own_pages(sample, letters, priors)):
        return EncodingGuess(min(own, key=lambda name: priors.get(name, 2) - (name in _WINDOWS)))
    for name, prior in sorted(priors.items(), key=lambda pair: pair[1]):
        if not costs or prior < min(costs.values()) + margins.get(name, _TOO_CLOSE):
            costs[name] = prior + 15 * _implausibility(sample, name, letters) / non_ascii_bytes
    first, *others = sorted(costs, key=costs.__getitem__)
    text = sample.decode(first, "replace")
    rivals = (
        name
        for name in others
        if {first, name} <= set(_WINDOWS)
        and costs[name] - costs[first] < margins.get(name, _TOO_CLOSE)
        and sample.decode(name, "replace") != text
    )
    guess = EncodingGuess(first, next(rivals, None))
    logger.debug("Guessed the encoding %s; as likely: %s", guess.encoding, guess.rival)
    return guess


def _own_pages(sample: bytes, letters: str, others: Iterable[str]) -> list[str]:
    """The code pages made for these letters in which the sample reads as well as in any other."""
    special = "".join(letter for letter in letters if not letter.isascii())
    held = {name: len(special.encode(name, "ignore")) for name in _NATIONAL}
    own = [name for name in _NATIONAL if held[name] > 0.8 * max(held.values())]
    if not own:
        return []
    faults = {name: _implausibility(sample, name, letters) for name in {*own, *others}}
    # A rare page may turn every letter into a sign that is no fault, so only letters compete.
    least = min(
        (fault for name, fault in faults.items() if _is_mostly_in(sample, name, special)), default=0
    )
    return [
        name
        for name in own
        if faults[name] <= least
        and _is_mostly_in(sample, name, special)
        and not _implausibility(sample, name, "")
        and not _SIGN_ENDS_WORD.search(sample.decode(name, "replace"))
    ]


def _is_mostly_in(sample: bytes, encoding: str, letters: str) -> bool:
    """Whether there are letters beyond ASCII, and at least half of them are among these."""
    text = sample.decode(encoding, "replace")
    found = [char.lower()[0] in letters for char in text if char.isalpha() and not char.isascii()]
    return any(found) and 2 * sum(found) >= len(found)


def _prior_costs(sample: bytes, named: list[str], non_ascii_bytes: int) -> dict[str, float]:
    """The candidates, each with what speaks against it before its words are looked at."""
    likelihoods = _likelihoods(sample)
    best = max(likelihoods.values(), default=0) or 1
    proposed = [name for name in likelihoods if likelihoods[name] > best / 2][:8]
    priors = {}
    for name in [*named, *proposed, *_WINDOWS, *_CENTRAL_ASIAN]:
        # A few bytes fit some rare code page by chance.
        is_usual = name in _WINDOWS or name.startswith("iso")
        rarity = (0 if name == "cp1252" else 0.5 if is_usual else 3) / non_ascii_bytes
        priors[name] = 1 - likelihoods.get(name, 0) / best + (-0.4 if name in named else rarity)
    return priors


def _likelihoods(sample: bytes) -> dict[str, float]:
    """chardet's candidates, the likeliest first."""
    import chardet

    found: dict[str, float] = {}
    era = chardet.EncodingEra.ALL & ~chardet.EncodingEra.MAINFRAME
    for result in chardet.detect_all(
        sample, ignore_threshold=True, encoding_era=era, compat_names=False
    ):
        name = codec_name(result["encoding"])
        if name and name not in _UNUSUAL and not name.startswith("utf"):
            found.setdefault(_SUPERSETS.get(name, name), result["confidence"])
    return found
