"""Model-written interlinear texts in a made-up language, as FLEx exports them."""

from html import escape


def flextext(path, texts):
    """``texts`` has lists of (words, translation); a word is ``form:mor-phs:GLO-sses`` or bare."""
    parts = ["<document version='2'>"]
    for title, sentences in texts.items():
        parts.append(f"<interlinear-text>{_item('title', title)}<paragraphs><paragraph><phrases>")
        for number, (words, translation) in enumerate(sentences, 1):
            parts += ["<phrase>", _item("segnum", str(number), "en"), "<words>"]
            parts += [*map(_word, words.split()), "</words>"]
            parts += [_item("gls", translation, "en"), "</phrase>"]
        parts.append("</phrases></paragraph></paragraphs></interlinear-text>")
    path.write_text("".join([*parts, "</document>"]), encoding="utf-8")
    return path


def _word(word):
    form, *glossing = word.split(":")
    if not glossing:
        return f"<word>{_item('txt' if form[0].isalnum() else 'punct', form)}</word>"
    pairs = enumerate(zip(*(line.split("-") for line in glossing), strict=True))
    morphs = "".join(
        f"<morph>{_item('txt', '-' * bool(at) + morph)}{_item('gls', gloss, 'en')}</morph>"
        for at, (morph, gloss) in pairs
    )
    return f"<word>{_item('txt', form)}<morphemes>{morphs}</morphemes></word>"


def _item(kind, text, language="qaa"):
    return f"<item type='{kind}' lang='{language}'>{escape(text)}</item>"
