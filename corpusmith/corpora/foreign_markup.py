"""Recognises markup that no reader understands, so that it is refused and does not become words.

Prose must never be refused. So a name alone decides nothing (``corpus.ps`` is Pashto, and
``corpus.pl`` Polish), and neither does markup that a text only quotes: a file has to start with a
format's signature, or most of its lines have to be in that format.
"""

import re

from corpusmith.core.document import Drop
from corpusmith.core.reasons import UNSUPPORTED

FOR_DICTIONARIES = 'A dictionary is for "corpusmith lexicon import".'

_AS_TEXT = "Export its text as plain text."
_ADVICE = {
    "LaTeX": "Convert it to docx or plain text, for example with pandoc.",
    "PostScript": "Convert it to PDF.",
    "ASS/SSA subtitles": "Convert it to SRT or WebVTT.",
    "MicroDVD subtitles": "Convert it to SRT or WebVTT.",
    "SAMI subtitles": "Convert it to SRT or WebVTT.",
    "TTML subtitles": "Convert it to SRT or WebVTT.",
    "flat OpenDocument": "Save it as .docx or .odt.",
    "Word XML": "Save it as .docx or .odt.",
    "e-mail": "Save the messages' bodies as plain text.",
    "Toolbox's dictionary format": FOR_DICTIONARIES,
    "LIFT": FOR_DICTIONARIES,
    "USFM with no chapter": "Give it its \\id and \\c lines.",
    "a Git LFS pointer": 'The file itself was not downloaded: get it with "git lfs pull".',
    "base64": "Decode it first.",
    "source code": "",
}
_HEADERS = r"(?:[\w-]+:.*\n(?:[ \t].*\n)*+)"
_MAIL_HEADER = r"(?i:received|return-path|message-id|mime-version|delivered-to):"
_TEX_COMMENTS = r"(?:%.*\n\s*)*+"
_SIGNATURES = {
    "PostScript": r"%!PS|%!\n",
    "LaTeX": _TEX_COMMENTS
    + r"\\(?:documentclass|documentstyle|usepackage|RequirePackage|begin|input|newcommand"
    r"|chapter|(?:sub)*section)\*?\s*[\[{]",
    "ASS/SSA subtitles": r"(?i:\[Script Info\]|\[V4\+? Styles\]|\[Events\]\s+Format:)",
    "MicroDVD subtitles": r"(?:\{\d+\}\{\d*\}.*\s*){2}",
    "SAMI subtitles": r"(?i:<sami>)",
    "Toolbox's dictionary format": r"\\_sh |\\lx ",
    "e-mail": rf"(?:From \S+ .*\n)?(?={_HEADERS}{{3}}){_HEADERS}*?{_MAIL_HEADER}",
    "BibTeX": _TEX_COMMENTS + r"@[A-Za-z]+\s*\{[^\s,]+,\s*\w+\s*=",
    "gettext": r'(?:#.*\n\s*)*+msg(?:id|ctxt) "',
    "vCard or iCalendar": r"BEGIN:V(?:CARD|CALENDAR)\n",
    "base64": r"-----BEGIN (?!PGP SIGNED)[A-Z ]+-----\n|data:[\w/+.-]+;base64,",
    "a Git LFS pointer": r"version \S+/spec/v1\noid sha256:",
    "source code": r"#! ?/\w+/|<\?php\s",
}
_ROOTS = {
    "lift": "LIFT",
    "lift-ranges": "LIFT",
    "languageproject": "a FLEx project",
    "osis": "OSIS",
    "tt": "TTML subtitles",
    "usfx": "USFX",
    "worddocument": "Word XML",
}
_INSIDE_ROOTS = {
    ("document", "opendocument:xmlns:office"): "flat OpenDocument",
    ("package", "office/2006/xmlPackage"): "Word XML",
}
_CODE_SUFFIXES = frozenset(
    {".c", ".cc", ".cpp", ".cs", ".go", ".h", ".hpp", ".java", ".kt", ".lua", ".php", ".pl", ".pm"}
    | {".py", ".r", ".rb", ".rs", ".sh", ".sql", ".swift", ".ts"}
)
_CODE = re.compile(
    r"""[\w.\[\]$*>-]+(?::\ [\w.\[\], |]+)?\ ?(?:[-+|:]?=|<-)\ ?(?:[\[{("'].*|[\w.$]+[(\[].*|\S+;)
    | (?:from\ [\w.]+\ )?import\ [\w.]+(?:,\ \w+|\ as\ \w+)*;? | \#\ ?include\ ?[<"].*
    | (?:async\ )?(?:def|class|func|fn|function|sub)\ \w+\ ?(?:\(.*|:) | [\w.$:>-]+\(.*\);?
    | (?:if|elif|for|while|with)\ .*[=(\[_].*: | else: | try: | return\b.*[;)\]] | .*\{
    | \#\s*(?:define|undef|ifn?def|pragma)\ \w.* | \#\s*endif.* | /\*\ .* | .*\ \*/
    | [)\]}]+[;,:]? | .*\w\(.*\); | .*\ =\ .*; | (?:INSERT\ INTO|CREATE\ TABLE)\ .*""",
    re.VERBOSE | re.ASCII,
)
_MARKER = re.compile(r"\\[A-Za-z_][\w-]*(?:\s.*)?")
_VERSE = re.compile(r"^\\v \d", re.MULTILINE)
_HEADWORD = re.compile(r"\A(?:\\_.*\s+)*+\\(?:lx|lex|le) |\A\\_sh .*(?:MDF|Dictionary|Lexicon)")
_TEX = re.compile(r"\\[A-Za-z]+\*?[\[{].*")
_BASE64 = re.compile(r"(?=.*[a-z])(?=.*[A-Z])(?=.*\d)[A-Za-z0-9+/]{60,}={0,2}")
_LONGEST_CODE_LINE = 200


def declared_markup(text: str, root: str = "") -> Drop | None:
    """The refusal of a text that starts as a foreign format does. ``root`` is its XML root."""
    names = (name for name, start in _SIGNATURES.items() if re.match(start, text))
    inside = (name for (tag, mark), name in _INSIDE_ROOTS.items() if tag == root and mark in text)
    name = _ROOTS.get(root) or next(inside, None) or next(names, None)
    return _refusal(name) if name else None


def prevailing_markup(text: str, suffix: str = "") -> Drop | None:
    """The refusal of a text that has no signature, but whose lines are markup or code."""
    lines = [bare for line in text.split("\n", 400)[:400] if (bare := line.strip())]
    if not lines:
        return None
    if sum(len(line) for line in lines if is_base64(line)) > 0.8 * sum(map(len, lines)):
        return _refusal("base64")
    commands = _count(_TEX, lines)
    if (suffix in (".tex", ".ltx") and _TEX.search(text)) or commands > max(2, len(lines) / 3):
        return _refusal("LaTeX")
    if _has_markers(lines):
        return _refusal(
            "USFM with no chapter" if _VERSE.search(text) else "Toolbox's dictionary format"
        )
    code = _count(_CODE, [line for line in lines if len(line) < _LONGEST_CODE_LINE])
    least = 0.1 * len(lines) if suffix in _CODE_SUFFIXES else max(3, 0.4 * len(lines))
    return _refusal("source code") if code > least else None


def is_toolbox_text(text: str) -> bool:
    """Whether the lines have standard format markers, and are neither a dictionary nor LaTeX."""
    if "\\" not in text or _HEADWORD.search(text) or _VERSE.search(text):
        return False
    if "\n\\lx " in text and not re.search(r"^\\(?:tx?|ref) ", text, re.MULTILINE):
        return False
    lines = [bare for line in text.split("\n", 400)[:400] if (bare := line.strip())]
    return text.startswith("\\_sh ") or (_has_markers(lines) and not _count(_TEX, lines))


def _has_markers(lines: list[str]) -> bool:
    # A field of Toolbox may be wrapped over many lines, but the file starts with a marker.
    share = 0.1 if _MARKER.fullmatch(lines[0]) else 0.5
    return _count(_MARKER, lines) > max(1, share * len(lines))


def is_base64(word: str) -> bool:
    return len(word) >= 60 and " " not in word and bool(_BASE64.fullmatch(word))


def _count(pattern: re.Pattern[str], lines: list[str]) -> int:
    return sum(bool(pattern.fullmatch(line)) for line in lines)


def _refusal(name: str) -> Drop:
    advice = _ADVICE.get(name, _AS_TEXT)
    if advice == FOR_DICTIONARIES:
        return Drop(UNSUPPORTED, f"It is {name}, which holds no running text. {advice}")
    return Drop(UNSUPPORTED, f"It is {name}, which Corpusmith does not read. {advice}".strip())
