"""How many words come back from PDFs that Chromium and LibreOffice print, in many scripts.

    python benchmarks/pdf_words.py CACHE [--held-out] [--errors] [--only CODE ...]

The text is the Universal Declaration of Human Rights where ../shared has it, else news from
there, else the longer messages of the system's GLib and GTK translations. Each is printed once,
into the folder CACHE. The score is the share of the source's words that the extracted text has in
the same order (their longest common subsequence). A word is what stands between spaces, with its
punctuation; in scripts without spaces it is what ICU's dictionaries say.

The held-out samples have scripts or fonts that the extractor was not developed on.
"""

import argparse
import gettext
import gzip
import json
import subprocess
import time
from dataclasses import dataclass
from html import escape
from pathlib import Path

import icu
import regex
from common import SHARED
from rapidfuzz.distance import LCSseq

from corpusmith.core.document import Page
from corpusmith.corpora.extractors.dispatch import PDF
from corpusmith.corpora.service.extraction import Extraction
from corpusmith.text.normalise import tidy

CHARACTERS = 6000
LANGUAGES = SHARED / "data/languages"
RIGHT_TO_LEFT = {"ar", "fa", "he", "ps", "ug", "yi"}
UNSPACED = {"tha", "khm", "mya", "my", "bod", "dz", "ja", "zh_CN"}


@dataclass(frozen=True)
class Sample:
    code: str
    font: str
    columns: int = 1
    """Two columns are justified."""
    held_out: bool = False

    @property
    def name(self) -> str:
        return f"{self.code}-{self.font.replace(' ', '')}"


SAMPLES = [
    Sample("hun", "Liberation Serif"),
    Sample("tgk", "Noto Serif"),
    Sample("amh", "Noto Sans Ethiopic"),
    Sample("el", "Noto Sans"),
    Sample("ar", "Noto Naskh Arabic"),
    Sample("fa", "Noto Sans Arabic"),
    Sample("he", "Noto Sans Hebrew"),
    Sample("hi", "Noto Sans Devanagari"),
    Sample("bn", "Noto Sans Bengali"),
    Sample("ta", "Noto Sans Tamil"),
    Sample("te", "Noto Sans Telugu"),
    Sample("ml", "Noto Sans Malayalam"),
    Sample("tha", "Noto Sans Thai"),
    Sample("khm", "Noto Sans Khmer"),
    Sample("bod", "Noto Serif Tibetan"),
    Sample("vi", "Noto Serif", columns=2),
    Sample("zgh", "Noto Sans Tifinagh", columns=2),
    Sample("ka", "Noto Serif Georgian", columns=2),
    Sample("hy", "Noto Sans Armenian", columns=2),
    Sample("ug", "Noto Naskh Arabic", columns=2),
    Sample("ar", "DejaVu Sans", columns=2),
    Sample("ne", "Noto Serif Devanagari", columns=2),
    Sample("gu", "Noto Sans Gujarati", columns=2),
    Sample("pa", "Noto Sans Gurmukhi", columns=2),
    Sample("kn", "Noto Sans Kannada", columns=2),
    Sample("or", "Noto Sans Oriya", columns=2),
    Sample("si", "Noto Sans Sinhala", columns=2),
    Sample("mya", "Noto Sans Myanmar", columns=2),
    Sample("my", "Noto Serif Myanmar", held_out=True),
    Sample("ja", "Noto Serif CJK JP", columns=2),
    Sample("ko", "Noto Sans CJK KR", columns=2),
    Sample("as", "Noto Serif Bengali", columns=2, held_out=True),
    Sample("dz", "Noto Serif Tibetan", columns=2, held_out=True),
    Sample("yi", "Noto Serif Hebrew", columns=2),
    Sample("ps", "Noto Kufi Arabic", columns=2, held_out=True),
    Sample("fa", "Noto Nastaliq Urdu"),
    Sample("zh_CN", "Noto Sans CJK SC", columns=2, held_out=True),
    Sample("mr", "Noto Serif Devanagari", held_out=True),
    Sample("te", "Noto Serif Telugu", columns=2, held_out=True),
    Sample("khm", "Noto Serif Khmer", columns=2, held_out=True),
]

WRITER_FILE = """<?xml version="1.0" encoding="UTF-8"?>
<office:document xmlns:office="{odf}office:1.0" xmlns:style="{odf}style:1.0"
 xmlns:text="{odf}text:1.0" xmlns:fo="{odf}xsl-fo-compatible:1.0" office:version="1.2"
 office:mimetype="application/vnd.oasis.opendocument.text"><office:automatic-styles>
<style:style style:name="P" style:family="paragraph"><style:paragraph-properties
 fo:margin-bottom="3mm" fo:text-align="{align}" style:writing-mode="{mode}"/><style:text-properties
 fo:font-family="{font}" style:font-family-complex="{font}"/></style:style>
<style:style style:name="S" style:family="section"><style:section-properties
 style:writing-mode="{mode}"><style:columns fo:column-count="{columns}" fo:column-gap="8mm"/>
</style:section-properties></style:style></office:automatic-styles><office:body><office:text>
<text:section text:style-name="S" text:name="all">{body}</text:section>
</office:text></office:body></office:document>"""


def source_lines(code: str) -> list[str]:
    if (declaration := LANGUAGES / f"udhr/{code}.txt").exists():
        return declaration.read_text("utf-8").splitlines()
    if (news := LANGUAGES / f"articles/{code}.jsonl.gz").exists():
        with gzip.open(news, "rt", encoding="utf-8") as file:
            return [line for row in file for line in json.loads(row)["text"].splitlines()]
    messages = []
    for domain in ("gtk30-properties", "glib20", "gtk20-properties", "gtk20"):
        catalogue = gettext.translation(domain, "/usr/share/locale", [code], fallback=True)
        messages += [tidy(text) for text in getattr(catalogue, "_catalog", {}).values()]
    prose = [text for text in messages if len(text) > 45 and not regex.search(r"[%_<\\=]", text)]
    prose = [text for text in dict.fromkeys(prose) if not text.isascii()]
    return [" ".join(prose[start : start + 4]) for start in range(0, len(prose), 4)]


def paragraphs(sample: Sample) -> list[str]:
    chosen: list[str] = []
    for line in filter(None, map(tidy, source_lines(sample.code))):
        if sum(map(len, chosen)) > CHARACTERS:
            break
        chosen.append(line)
    return chosen


def print_with_chromium(samples: list[Sample], folder: Path) -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path="/usr/bin/chromium").new_page()
        for sample in samples:
            style = f"font-family:'{sample.font}','Noto Sans';"
            style += "columns:2;column-gap:8mm;text-align:justify" * (sample.columns - 1)
            direction = "rtl" if sample.code in RIGHT_TO_LEFT else "ltr"
            body = "".join(f"<p>{escape(text)}</p>" for text in paragraphs(sample))
            page.set_content(f'<!doctype html><body dir={direction} style="{style}">{body}')
            margins = dict.fromkeys(("top", "bottom", "left", "right"), "2cm")
            page.pdf(path=folder / f"{sample.name}.pdf", margin=margins)


def print_with_libreoffice(samples: list[Sample], folder: Path) -> None:
    files = [folder / f"{sample.name}.fodt" for sample in samples]
    for sample, file in zip(samples, files, strict=True):
        body = (f'<text:p text:style-name="P">{escape(p)}</text:p>' for p in paragraphs(sample))
        ragged = "end" if sample.code in RIGHT_TO_LEFT else "start"
        content = WRITER_FILE.format(
            odf="urn:oasis:names:tc:opendocument:xmlns:",
            font=sample.font,
            mode="rl-tb" if sample.code in RIGHT_TO_LEFT else "lr-tb",
            align="justify" if sample.columns > 1 else ragged,
            columns=sample.columns,
            body="".join(body),
        )
        file.write_text(content, "utf-8")
    profile = f"-env:UserInstallation={(folder / 'profile').resolve().as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *files]
    subprocess.run(command, check=True, capture_output=True)


def words(text: str, code: str) -> list[str]:
    """Zero-width spaces are not compared, since they are not printed."""
    text = tidy(text.replace("\u200b", ""))
    if code not in UNSPACED:
        return text.split()
    breaks, units = icu.BreakIterator.createWordInstance(icu.Locale()), icu.UnicodeString(text)
    breaks.setText(units)
    ends = list(breaks)
    found = (str(units[start:end]) for start, end in zip([0, *ends], ends, strict=False))
    return [word for word in found if word.strip()]


def score(sample: Sample, file: Path, show_errors: bool) -> str:
    outcome = Extraction(fast=False, letters="")(Page(file.read_bytes(), PDF))
    if outcome.document is None:
        return f"dropped: {outcome.drops[0].reason}"
    expected = words("\n".join(paragraphs(sample)), sample.code)
    found = words(outcome.document.text, sample.code)
    if show_errors:
        wrong = [edit for edit in LCSseq.opcodes(expected, found) if edit.tag != "equal"]
        for edit in wrong[:12]:
            lost = expected[edit.src_start : edit.src_end][:4]
            print("   ", edit.tag, lost or found[edit.dest_start : edit.dest_end][:4])
    flag = outcome.document.fields.get("text_source", "")
    return f"{LCSseq.similarity(expected, found) / len(expected):.1%} {flag}".strip()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cache", type=Path)
    parser.add_argument("--held-out", action="store_true")
    parser.add_argument("--errors", action="store_true")
    parser.add_argument("--only", nargs="*")
    options = parser.parse_args()
    printers = {"chromium": print_with_chromium, "libreoffice": print_with_libreoffice}
    for name, printer in printers.items():
        folder = options.cache / name
        folder.mkdir(parents=True, exist_ok=True)
        if missing := [each for each in SAMPLES if not (folder / f"{each.name}.pdf").exists()]:
            printer(missing, folder)
    started = time.process_time()
    print("| text | font | Chromium | LibreOffice |\n|---|---|---|---|")
    for sample in SAMPLES:
        if sample.held_out == options.held_out and sample.code in (options.only or [sample.code]):
            files = [options.cache / name / f"{sample.name}.pdf" for name in printers]
            scores = " | ".join(score(sample, file, options.errors) for file in files)
            print(f"| {sample.code} | {sample.font} | {scores} |")
    print(f"{time.process_time() - started:.1f} CPU seconds")


if __name__ == "__main__":
    main()
