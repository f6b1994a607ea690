from datetime import date
from email import message_from_bytes, policy
from itertools import product

import pytest

from corpusmith.core.errors import CorpusmithError, InputError, LimitError, UsageError
from corpusmith.rights.service.views import barred_texts
from corpusmith.rights.status import Status


@pytest.fixture
def news(three, rights):
    details = {"email": "editor@news.test", "person": "Gülay Öz"}
    rights.save_holder("The News", details, cover={"site": "https://www.news.test/about"})


def test_a_holder_covers_subdomains_and_texts_yet_to_come(news, add, rights):
    rights.set("granted", holder="the news")
    add("d", site="sport.news.test")
    add("e", site="fakenews.test")
    assert [rights.of(text).cleared for text in range(1, 6)] == [True, True, False, True, False]


@pytest.mark.parametrize(
    ("own", "holders", "in_force"),
    [
        ("granted", "withdrawn", "withdrawn"),
        ("open", "withdrawn", "withdrawn"),
        ("withdrawn", "granted", "withdrawn"),
        ("refused", "granted", "refused"),
        ("open", "refused", "open"),
        ("requested", "granted", "granted"),
        ("requested", "refused", "refused"),
        ("requested", "unknown", "requested"),
    ],
)
def test_a_withdrawal_wins_and_then_the_texts_own_status(news, rights, own, holders, in_force):
    rights.set(own, texts=[1])
    rights.set(holders, holder="The News")
    assert rights.of(1).status == in_force


def test_the_quick_list_of_barred_texts_agrees_with_their_rights(workspace, news, rights):
    rights.save_holder("Publisher", cover={"genre": "news"})
    rights.save_holder("Author", texts=[1])
    some = ["unknown", "granted", "refused", "withdrawn"]
    for statuses in product(some, repeat=3):
        for name, status in zip(["The News", "Publisher", "Author"], statuses, strict=True):
            rights.set(status, holder=name)
        barred = {text for text in (1, 2, 3) if rights.of(text).status in ("refused", "withdrawn")}
        assert barred_texts(workspace) == barred


def test_a_site_is_the_same_in_either_spelling_of_its_name(add, rights):
    add("a", site="xn--bcher-kva.test")
    rights.save_holder("Shop", cover={"site": "Bücher.test"})
    assert rights.of(1).holder == "Shop"


def test_a_text_with_two_holders_needs_both(news, rights):
    rights.save_holder("Publisher", cover={"genre": "news"})
    rights.set("granted", holder="The News", share=0.8)
    assert not rights.of(1).cleared
    rights.set("granted", holder="Publisher", anonymous=True)
    assert rights.of(1).conditions == ("80% of each text", "author anonymous")


def test_conditions_stay_until_they_are_dropped_on_purpose(three, rights):
    rights.set("granted", texts=[1], share=0.8)
    rights.set("granted", texts=[1], anonymous=True)
    assert (rights.of(1).share, rights.of(1).anonymous) == (0.8, True)
    rights.set("granted", texts=[1], unconditional=True)
    assert rights.of(1).conditions == ()


def test_two_unanswered_contacts_end_in_refusal(workspace, news, rights, travel):
    def standing(day):
        travel(day)
        [one] = rights.board().holders
        return one.status, one.due

    assert standing("2030-01-01") == ("unknown", "request")
    rights.letters()
    rights.contact("The News", note="also by telephone")
    assert standing("2030-01-30") == ("requested", None)
    assert standing("2030-01-31") == ("requested", "reminder")
    [reminder] = rights.letters()
    assert b"Subject: Reminder" in reminder.data
    assert standing("2030-03-01") == ("requested", None)
    assert standing("2030-03-02") == ("refused", None)
    assert barred_texts(workspace) == {1, 2}
    rights.set("granted", holder="The News")
    assert standing("2030-03-03") == ("granted", None)


def test_an_answer_stops_the_count(news, rights, travel):
    travel("2030-06-01")
    rights.contact("The News", day=date(2030, 1, 1))
    rights.contact("The News", day=date(2030, 2, 1))
    assert rights.of(1).status == "refused"
    rights.contact("The News", reply=True, note="asks the board")
    assert rights.of(1).status == "requested"


def test_a_letter_is_a_mail_that_names_the_texts(news, rights, configure, tmp_path):
    configure('title = "Íris"\n[rights]\nsender = "The team <team@uni.test>"')
    rights.letters(out=tmp_path / "out")
    [path] = (tmp_path / "out").iterdir()
    mail = message_from_bytes(path.read_bytes(), policy=policy.default)
    assert (mail["From"], mail["To"]) == ("The team <team@uni.test>", "Gülay Öz <editor@news.test>")
    assert "Íris" in mail["Subject"]
    assert all(
        part in mail.get_content() for part in ("Dear Gülay Öz", "Éire", "2 in all, 8 words")
    )
    [contact] = rights.holder("The News").contacts
    assert rights.attachment(contact.letter) == path.read_bytes()


def test_a_name_cannot_add_a_header_or_leave_the_folder(three, rights, tmp_path):
    rights.save_holder("../x", {"email": "a@b.test", "person": "A\nBcc: c@d.test"}, texts=[1])
    [letter] = rights.letters(out=tmp_path / "out", draft=True)
    assert message_from_bytes(letter.data)["Bcc"] is None
    assert [path.name for path in (tmp_path / "out").iterdir()] == [letter.file_name]
    assert rights.holder("../x").contacts == ()


def test_a_faulty_template_records_no_contact(workspace, news, rights, configure):
    configure('[rights]\nletter = "letter.txt"')
    (workspace.folder / "letter.txt").write_text("Subject: Hello\n\nDear $persn, it costs $5.")
    with pytest.raises(InputError, match='Did you mean "person"'):
        rights.letters()
    assert rights.holder("The News").contacts == ()


def test_a_second_declaration_of_the_same_name_is_kept_too(news, rights):
    rights.attach("The News", "signed.pdf", b"first")
    rights.attach("The News", "../signed.pdf", b"second")
    kept = rights.holder("The News").declarations
    assert sorted(map(rights.attachment, kept.values())) == [b"first", b"second"]
    with pytest.raises(LimitError):
        rights.attach("The News", "big.pdf", bytes(26 << 20))


def test_the_board_shows_the_words_at_stake(news, rights):
    rights.set("granted", texts=[1])
    board = rights.board()
    assert (board.statuses[Status.GRANTED].words, board.statuses[Status.UNKNOWN].words) == (4, 8)
    assert (board.holders[0].stake.texts, board.holders[0].stake.words) == (2, 8)
    assert list(board.unheld) == [("site", "blog.test")]


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"status": "grantd", "texts": [1]}, 'Did you mean "granted"'),
        ({"status": "granted"}, "either which texts"),
        ({"status": "granted", "texts": [9]}, "no text 9"),
        ({"status": "granted", "where": {"genre": "poem"}}, "No text matches"),
        ({"status": "granted", "holder": "The Newz"}, 'Did you mean "The News"'),
        ({"status": "granted", "texts": [1], "share": 1.2}, "at most 100%"),
        ({"status": "refused", "texts": [1], "anonymous": True}, "go with"),
    ],
)
def test_a_wrong_decision_is_refused(news, rights, arguments, error):
    with pytest.raises(CorpusmithError, match=error):
        rights.set(**arguments)


def test_a_holder_cannot_take_anothers_name(news, rights):
    with pytest.raises(UsageError, match="already"):
        rights.save_holder("Other", {"name": "the news"})
