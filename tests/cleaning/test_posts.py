"""Threads, comments and archives. The pages are model-written, in the shapes of common engines."""

import pytest

from corpusmith.cleaning.extraction.pages import extract_page
from corpusmith.core.document import Page

AUTHORS = ["Айгүл", "bolot_7", "Чынара", "Айгүл"]
TEXTS = [
    "Быйыл жаз эрте келди, ошондуктан биз картошканы апрелдин башында эле отургузуп койдук.",
    "Бизде болсо кар али эрий элек, жер тоңуп жатат, май айына чейин күтөбүз го дейм.",
    "Рахмат!",
    "Үрөндү базардан эмес, кошуна айылдагы тааныш дыйкандан алган жакшы экен, байкап көргүлө.",
]
SIGNATURE = "Эмгек кылсаң эмерсиң, жалкоо болсоң эч нерсеге жетпейсиң деп чоң атам айтчу."
QUOTED = "Башка беттеги билдирүүдөн алынган сөздөр бул жерде дагы бир жолу турат."
ARTICLE = "<p>Айылдык кеңеш эски көпүрөнү оңдоону чечти, иш жазында башталып күзүндө бүтөт, {}.</p>"

# Each is a post and the way that it quotes. {s} is the signature, which only one post has.
ENGINES = {
    "phpBB 3": (
        """<div id="p{n}" class="post bg{n}"><div class="inner"><dl class="postprofile"><dt>
        <a href="memberlist.php?u={n}" class="username">{a}</a></dt><dd class="profile-joined">
        Катталган: 01.02.2009 10:00</dd></dl><div class="postbody"><h3><a href="#p{n}">Re: Жаз</a>
        </h3><p class="author"><strong><a href="memberlist.php?u={n}">{a}</a></strong> »
        1{n} мар 2021, 09:15</p><div class="content">{q}{t}</div>
        <div id="sig{n}" class="signature">{s}</div></div></div></div>""",
        "<blockquote><div><cite>Нур жазган:</cite>{}</div></blockquote>",
    ),
    "phpBB 2": (
        """<tr><td class="row1"><span class="name"><b>{a}</b></span><br><span class="postdetails">
        Катталган: 01.02.2009<br>Билдирүүлөр: 1{n}</span></td><td class="row1"><table><tr><td>
        <span class="postdetails">Жазылды: 1{n}.03.2021 09:15</span></td></tr><tr><td><hr></td></tr>
        <tr><td>{q}<span class="postbody">{t}{rule}{s}</span></td></tr></table></td></tr>
        <tr><td class="row1"><a href="#top">Өйдө</a></td></tr>""",
        '<table><tr><td><b>Нур жазган:</b></td></tr><tr><td class="quote">{}</td></tr></table>',
    ),
    "vBulletin 3": (
        """<table id="post{n}" class="tborder"><tr><td class="thead">03-1{n}-2021, 09:15 AM</td>
        </tr><tr><td class="alt2"><div id="postmenu_{n}"><a class="bigusername"
        href="member.php?u={n}">{a}</a></div><div>Мүчө</div><div class="smallfont">
        <div>Катталган: Feb 2009</div><div>Билдирүүлөр: 1{n}</div></div></td><td class="alt1"
        id="td_post_{n}"><hr><div id="post_message_{n}">{q}{t}</div><div>{rule}{s}</div></td></tr>
        </table>""",
        """<div><div class="smallfont">Цитата:</div><table><tr><td class="alt2"><div>Жазган
        <strong>Нур</strong></div><div>{}</div></td></tr></table></div>""",
    ),
    "vBulletin 4": (
        """<li class="postbit postcontainer" id="post_{n}"><div class="posthead"><span class="date">
        1{n}.03.2021, <span class="time">09:15</span></span></div><div class="userinfo">
        <a class="username" href="member.php?{n}"><strong>{a}</strong></a></div>
        <div class="postbody"><div id="post_message_{n}"><blockquote class="postcontent">{q}{t}
        </blockquote></div><blockquote class="signature">{s}</blockquote></div></li>""",
        """<div class="bbcode_quote"><div class="bbcode_postedby">Жазган <strong>Нур</strong></div>
        <div class="message">{}</div></div>""",
    ),
    "XenForo": (
        """<article class="message message--post" data-author="{a}"><div class="message-cell">
        <h4><a href="/members/{n}/">{a}</a></h4></div><div class="message-cell"><header>
        <time datetime="2021-03-1{n}T09:15:00+0600">кечээ</time></header><div class="bbWrapper">
        {q}{t}</div><aside class="message-signature"><div class="bbWrapper">{s}</div></aside></div>
        </article>""",
        '<blockquote data-quote="Нур"><div>Нур айтты:</div><div>{}</div></blockquote>',
    ),
    "SMF": (
        """<div class="windowbg"><div class="poster"><h4><a href="?action=profile;u={n}">{a}</a>
        </h4><ul><li>Мүчө</li></ul></div><div class="postarea"><div class="keyinfo"><h5>
        <a href="#msg{n}">Re: Жаз</a></h5><div class="smalltext">« <strong>Жооп #{n}:</strong>
        March 1{n}, 2021, 09:15:00 AM »</div></div><div class="post"><div class="inner"
        id="msg_{n}">{q}{t}</div></div></div><div class="signature">{s}</div></div>""",
        '<div class="quoteheader">Цитата: Нур</div><blockquote class="bbc">{}</blockquote>',
    ),
    "MyBB": (
        """<div class="post" id="post_{n}"><div class="post_author"><strong>
        <a href="member.php?uid={n}">{a}</a></strong><div class="author_statistics">Катталган:
        Feb 2009</div></div><div class="post_content"><span class="post_date">1{n}-03-2021, 09:15
        </span><div class="post_body" id="pid_{n}">{q}{t}</div><div class="signature">{s}</div>
        </div></div>""",
        '<blockquote class="mycode_quote"><cite>Нур жазган:</cite>{}</blockquote>',
    ),
    "Invision": (
        """<article id="elComment_{n}" class="cPost ipsComment"><aside class="ipsComment_author">
        <a href="/profile/{n}/">{a}</a></aside><div class="ipsComment_content"><div>
        <time datetime="2021-03-1{n}T09:15:00Z">кечээ</time></div><div class="ipsType_richText">{q}
        <p>{t}</p></div><div data-role="memberSignature">{s}</div></div></article>""",
        '<blockquote class="ipsQuote" data-ipsquote=""><p>{}</p></blockquote>',
    ),
    "Discourse": (
        """<div class="topic-body crawler-post"><div class="crawler-post-meta">
        <span itemprop="author"><a href="/u/{n}">{a}</a></span><time datetime="2021-03-1{n}">кечээ
        </time></div><div class="post">{q}<p>{t}</p></div></div>""",
        '<aside class="quote"><div class="title">Нур:</div><blockquote>{}</blockquote></aside>',
    ),
    "Flarum": (
        """<article><div class="PostUser"><h3 class="PostUser-name">{a}</h3></div>
        <time datetime="2021-03-1{n}"></time><div class="Post-body">{q}<p>{t}</p></div></article>
        <hr>""",
        '<blockquote><p><a class="PostMention" href="/d/1/2">Нур</a> {}</p></blockquote>',
    ),
    "a header row above the day of joining": (
        """<tr><td><span class="name"><b>{a}</b></span></td><td>1{n}.03.2021 - 09:15</td></tr>
        <tr><td><div>Катталган: 01.02.2009</div></td><td><table><tr><td>
        <span class="postbody">{t}</span></td></tr></table></td></tr>
        <tr><td><a href="#top">Өйдө</a></td></tr>""",
        "",
    ),
    "a badge and a portrait before the name": (
        """<div class="post"><div class="topicauthor">Теманын ээси</div><div class="author">
        <a href="/user/{n}"><span class="avatar">А</span><span>Тармакта</span></a>
        <a href="/user/{n}">{a}</a></div><time datetime="comment_date">1{n}.03.2021</time>
        <div class="content">{t}</div></div>""",
        "",
    ),
    "rows without names": (
        """<tr><td><b>{a}</b> 1{n}.03.21 09:15</td></tr><tr><td class="soz">{t}</td></tr>""",
        "",
    ),
}
COMMENTS = {
    "WordPress": """<li class="comment" id="comment-{n}"><div class="comment-body">
        <div class="comment-author"><cite class="fn">{a}</cite> айтты:</div>
        <div class="comment-meta"><a href="#c{n}">1{n}.03.2021, 09:15</a></div><p>{t}</p>
        <div class="reply"><a href="?r={n}">Жооп</a></div></div></li>""",
    "Blogger": """<dt class="comment-author" id="c{n}"><a href="/profile/{n}">{a}</a> айтты...</dt>
        <dd class="comment-body"><p>{t}</p></dd><dd class="comment-footer">
        <span class="comment-timestamp"><a href="#c{n}">1{n} March 2021 at 09:15</a></span></dd>""",
    "LiveJournal": """<div id="ljcmt{n}"><div class="comment-head"><span class="ljuser">
        <a href="/{n}"><b>{a}</b></a></span> <span>2021-03-1{n} 09:15 am (UTC)</span></div>
        <div class="comment-text">{t}</div><div><a href="?r={n}">Жооп</a></div></div>""",
    "names in another language": """<div class="pikir"><a href="/user/{n}">{a}</a>
        <i>1{n}.03.2021 09:15</i><div class="soz">{t}</div></div>""",
}
DATES = [f"2021-03-1{number}" for number in range(3, 7)]


def posts_in(template, quote=""):
    return "".join(
        template.format(
            n=number,
            a=author,
            t=text,
            q=quote.format(QUOTED) if number == 4 else "",
            s=SIGNATURE if number == 4 else "",
            rule="<br>_________________<br>" if number == 4 else "",
        )
        for number, (author, text) in enumerate(zip(AUTHORS, TEXTS, strict=True), 3)
    )


def extracted(body, **options):
    menu = '<nav><a href="/">Башкы бет</a></nav>'
    html = f'<html lang="ru"><title>Жаз</title><body>{menu}<h1>Жаз</h1>{body}</body></html>'
    return extract_page(Page(html.encode(), "text/html"), **options)


def divisions(outcome, kind):
    inside = (p for p in outcome.document.paragraphs if p.within)
    found = [(p.within[0].attributes, p.text) for p in inside]
    return [(at.get("author"), at.get("date"), text) for at, text in found if at["type"] == kind]


def reasons(outcome, text):
    return {drop.reason for drop in outcome.removed if text in drop.paragraph}


@pytest.mark.parametrize("engine", ENGINES)
def test_each_post_has_its_author_its_date_and_only_its_own_words(engine):
    template, quote = ENGINES[engine]
    posts = posts_in(template, quote)
    outcome = extracted(f"<table>{posts}</table>" if posts.startswith("<tr") else posts)
    assert divisions(outcome, "post") == list(zip(AUTHORS, DATES, TEXTS, strict=True))
    assert {p.kind for p in outcome.document.paragraphs if p.within} == {""}
    assert reasons(outcome, QUOTED) == ({"quoted post"} if quote else set())
    assert reasons(outcome, SIGNATURE) == ({"signature"} if "{s}" in template else set())


@pytest.mark.parametrize("engine", COMMENTS)
def test_comments_are_counted_as_drops_or_kept_apart(engine):
    article = "".join(map(ARTICLE.format, ["бир", "эки", "үч", "төрт", "беш", "алты"]))
    page = f"<div>{article}</div><div>{posts_in(COMMENTS[engine])}</div>"
    without, kept = extracted(page), extracted(page, keeps_comments=True)
    assert len(without.document.paragraphs) == len(divisions(kept, "article")) == 7
    assert reasons(without, TEXTS[1]) == {"reader's comment"}
    assert divisions(kept, "comments") == list(zip(AUTHORS, DATES, TEXTS, strict=True))


def test_an_opening_post_without_the_replies_microdata_has_its_own_author():
    post = """<article class="message" data-author="{a}"><a itemprop="author">{a}</a>
        <time datetime="2021-03-1{n}"></time><div class="body"><div itemprop="text">{t}</div></div>
        </article>"""
    opening = post.format(n=2, a="Нур", t="Жаз келдиби?").replace("itemprop", "lang")
    outcome = extracted(opening + posts_in(post))
    assert divisions(outcome, "post")[0] == ("Нур", "2021-03-12", "Жаз келдиби?")
    assert outcome.document.fields["author"] == "Нур"


def test_the_day_of_the_last_reply_is_not_that_of_the_opening_post():
    posts = posts_in(ENGINES["XenForo"][0])
    posts = posts.replace("<header>", '<header><time datetime="2021-03-16"></time>', 1)
    assert [date for _, date, _ in divisions(extracted(posts), "post")] == DATES


def test_a_wrapper_named_like_a_quotation_keeps_the_words_beside_one():
    post = """<div class="post"><a href="/user/{n}">{a}</a> 1{n}.03.2021 09:15
        <div class="text">{t}</div></div>"""
    answer = (
        f'<span class="selectToQuote"><blockquote>{TEXTS[0]}</blockquote><p>{TEXTS[1]}</p></span>'
    )
    outcome = extracted(posts_in(post).replace(TEXTS[1], answer))
    assert [text for _, _, text in divisions(outcome, "post")] == TEXTS


def test_comments_are_found_though_teasers_are_marked_like_the_article():
    entry = '<article class="post">{}<time>11.03.2021</time>{}</article>'
    entries = [entry.format("<h1>Жаз</h1>", "".join(map(ARTICLE.format, range(20))))]
    entries += [entry.format(f'<h2><a href="/{n}">Кабар {n}</a></h2>', "") for n in range(3)]
    page = f"<div>{''.join(entries)}</div><ol>{posts_in(COMMENTS['WordPress'])}</ol>"
    kept = extracted(page, keeps_comments=True)
    assert divisions(kept, "comments") == list(zip(AUTHORS, DATES, TEXTS, strict=True))


def test_a_post_that_is_shown_twice_keeps_its_end_and_its_list():
    post = """<li class="post"><a href="/user/{n}">{a}</a> 1{n}.03.2021 09:15
        <div class="text">{t}</div></li>"""
    twice = post.format(n=7, a="Нур", t=f"<p>{QUOTED}</p><ul><li>{SIGNATURE}</li></ul>") * 2
    paragraphs = extracted(f"<ol>{posts_in(post)}{twice}</ol>").document.paragraphs
    assert [(p.kind, p.text) for p in paragraphs[-4:]] == [("", QUOTED), ("item", SIGNATURE)] * 2


def test_replies_nested_in_replies_are_posts_of_their_own():
    reply = """<ul><li><div class="head"><a href="/user/{n}">{a}</a> 1{n}.03.2021</div>
        <div class="text">{t}</div>"""
    outcome = extracted(posts_in(reply) + "</li></ul>" * 4)
    assert divisions(outcome, "post") == list(zip(AUTHORS, DATES, TEXTS, strict=True))


def test_an_archive_keeps_each_entry_under_its_title():
    entry = """<article class="hentry author-nur"><h2><a href="/{n}">Күндөлүк {n}</a></h2>
        <time datetime="2021-03-1{n}">кечээ</time><div class="entry-content"><p>{t}</p></div>
        </article>"""
    assert [(date, text) for _, date, text in divisions(extracted(posts_in(entry)), "post")] == [
        (date, line)
        for number, (date, text) in enumerate(zip(DATES, TEXTS, strict=True), 3)
        for line in (f"Күндөлүк {number}", text)
    ]


def test_a_quotation_of_no_post_stays_and_one_of_an_earlier_post_goes():
    template = ENGINES["Discourse"][0]
    from_a_book = extracted(posts_in(template, "<blockquote>{}</blockquote>"))
    assert ("quote", QUOTED) in [(p.kind, p.text) for p in from_a_book.document.paragraphs]
    repeated = extracted(posts_in(template, f"<blockquote>{TEXTS[0]}</blockquote>"))
    assert repeated.document.text.count(TEXTS[0]) == 1


def test_teasers_under_an_article_are_no_posts():
    teaser = """<div class="post"><h3><a href="/{n}">Кабар {n}</a></h3>
        <span class="date">1{n}.03.2021</span><div class="text">{t}</div></div>"""
    article = "".join(map(ARTICLE.format, range(8)))
    outcome = extracted(f"<article>{article}</article><div>{posts_in(teaser)}</div>")
    assert not any(paragraph.within for paragraph in outcome.document.paragraphs)


@pytest.mark.parametrize(("name", "stays"), [("notice-board", True), ("notice", False)])
def test_a_word_in_a_class_does_not_cost_a_post_its_sentence(name, stays):
    posts = posts_in(ENGINES["Discourse"][0])
    posts = posts.replace(f"{TEXTS[1]}</p>", f'{TEXTS[1]}</p><p class="{name}">{QUOTED}</p>')
    page = Page(f"<body>{posts}".encode(), "text/html", fields={"url": "http://a.kg/forum/t/1"})
    assert (QUOTED in extract_page(page).document.text) == stays
