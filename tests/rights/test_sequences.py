"""Random sequences of work on a corpus, checked against a model that knows each row by its author.

Each family of copies has a marker word. After every step, no public route may show a marker more
often than the model has cleared texts with it. After a build, they and a release show just those,
or at least one of each family if duplicates are dropped.
"""

import csv
import json
import random
import re
import shutil
from collections import Counter
from dataclasses import dataclass, field
from string import ascii_lowercase

import pytest

from corpusmith import Corpus
from corpusmith.core.errors import CorpusmithError
from corpusmith.storage.workspace import Workspace
from tests.web.conftest import Client

STEPS = 40
MARKER = re.compile("zq[a-z]+")
ROUTES = (
    *("/", "/frequencies", "/ngrams", "/distribution", "/overview", "/hit", "/hits"),
    *("/api/corpus", "/api/frequencies", "/api/ngrams", "/api/text-types"),
    *("/api/texts", "/api/texts/{text}"),
)


@dataclass(eq=False)
class Row:
    author: str
    publisher: str
    words: list[str]
    status: str = "unknown"
    despite: set["Row"] = field(default_factory=set)
    is_stored: bool = True
    is_erased: bool = False

    @property
    def marker(self):
        return self.words[0]


class World:
    """A corpus, the files that it is made of, and the model. Each step changes all three."""

    def __init__(self, folder, seed, deduplicates):
        self.chance, self.folder, self.deduplicates = random.Random(seed), folder, deduplicates
        workspace = Workspace.create(folder / "corpus", "und")
        for setting in ("duplicate_texts", "duplicate_paragraphs", "recurring_paragraphs"):
            workspace.change_setting(("cleaning", setting), deduplicates)
        self.open(workspace.folder)
        self.sources = folder / "sources"
        self.files = {"a.csv": [], "b.csv": []}
        self.rows, self.deleted, self.undoes, self.holder = [], [], [], "granted"
        for rows in (*self.files.values(), *self.files.values()):
            rows.append(self.new_row(self.new_words()))
        self.add_files()
        self.corpus.rights.save_holder("Quay", cover={"publisher": "Quay"})
        self.corpus.rights.set("granted", holder="Quay")

    def open(self, folder):
        self.corpus, self.visitor = Corpus(folder), Client(Workspace(folder), public=True)

    # The model

    def is_barred(self, row):
        by_holder = row.publisher == "Quay" and self.holder == "withdrawn"
        return row.is_erased or by_holder or row.status in ("refused", "withdrawn")

    def originals(self, row):
        family = (other for other in self.rows if other.marker == row.marker and other is not row)
        return set(filter(self.is_barred, family))

    def cleared(self):
        return Counter(
            row.marker
            for row in self.live()
            if (row.status == "granted" or row.publisher == "Quay")
            and not self.is_barred(row)
            and self.originals(row) <= row.despite
        )

    def live(self):
        rows = (row for rows in self.files.values() for row in rows)
        return [row for row in rows if row.is_stored and not row.is_erased]

    # The files

    def word(self):
        return "".join(self.chance.choices(ascii_lowercase[:-1], k=6))

    def new_words(self):
        return [f"zq{self.word()}", *(self.word() for _ in range(self.chance.choice([24, 60])))]

    def new_row(self, words):
        self.rows.append(Row(self.word(), self.chance.choice(["Quay", "Mill"]), words))
        return self.rows[-1]

    def insert(self, row):
        rows = self.chance.choice(list(self.files.values()))
        rows.insert(self.chance.randint(0, len(rows)), row)
        self.add_files()

    def take_out(self):
        rows = max(self.files.values(), key=len)
        return rows.pop(self.chance.randrange(len(rows)))

    def add_files(self):
        shutil.rmtree(self.sources, ignore_errors=True)
        self.sources.mkdir()
        for name, rows in self.files.items():
            records = [
                {
                    "author": row.author,
                    "publisher": row.publisher,
                    "title": row.marker,
                    "text": " ".join(row.words),
                }
                for row in rows
            ]
            with (self.sources / name).open("w", newline="") as file:
                if name.endswith(".jsonl"):
                    file.writelines(f"{json.dumps(record)}\n" for record in records)
                else:
                    writer = csv.DictWriter(file, records[0])
                    writer.writeheader()
                    writer.writerows(records)
        self.corpus.add(self.sources)

    # The steps

    def add(self):
        self.insert(self.new_row(self.new_words()))

    def copy(self):
        """Also of a withdrawn or an erased text: exact, with a word changed, or with more."""
        marker = self.chance.choice(self.rows).marker
        first = next(row.words for row in self.rows if row.marker == marker)
        words = self.chance.choice(
            [first, [*first[:9], self.word(), *first[10:]], [*first, *self.new_words()[1:8]]]
        )
        same = [row for row in self.rows if row.words == words]
        # With the content of a deleted row, it would be that row again.
        if not any(row in self.deleted for row in same):
            row = self.new_row(words)
            if any(other.is_erased for other in same):
                row.is_stored = False
                self.rows.remove(row)
            self.insert(row)

    def reorder(self):
        for rows in self.files.values():
            self.chance.shuffle(rows)
        self.add_files()

    def move_row(self):
        if sum(map(len, self.files.values())) > 3:
            self.insert(self.take_out())

    def delete_or_restore(self):
        if self.deleted and self.chance.random() < 0.5:
            self.insert(self.deleted.pop())
        elif sum(map(len, self.files.values())) > 3:
            self.deleted.append(self.take_out())
            self.add_files()

    def move_sources(self):
        self.sources = self.sources.rename(self.folder / self.word())
        self.add_files()

    def convert(self):
        rows = self.files.pop(self.chance.choice(list(self.files)))
        self.files[self.word() + self.chance.choice([".csv", ".jsonl"])] = rows
        self.add_files()

    def move_corpus(self):
        self.corpus.backup(copy := self.folder / self.word())
        self.open(copy)

    def decide(self, status):
        if rows := self.live():
            row = self.chance.choice(rows)
            before = row, {"status": row.status, "despite": row.despite}
            row.status = status
            row.despite = (self.originals(row) or row.despite) if status == "granted" else set()
            if self.corpus.rights.set(status, where={"author": row.author}).edit:
                self.undoes.append(before)

    def grant(self):
        self.decide("granted")

    def withdraw(self):
        self.decide(self.chance.choice(["withdrawn", "refused"]))

    def holder_decides(self):
        self.undoes.append((self, {"holder": self.holder}))
        self.holder = "withdrawn" if self.holder == "granted" else "granted"
        self.corpus.rights.set(self.holder, holder="Quay")

    def erase(self):
        if rows := self.live():
            row = self.chance.choice(rows)
            row.is_erased = True
            self.undoes = [undo for undo in self.undoes if undo[0] is not row]
            assert len(self.corpus.erase(where={"author": row.author}).texts) == 1

    def undo(self):
        if self.undoes:
            changed, before = self.undoes.pop()
            vars(changed).update(before)
            self.corpus.metadata.undo()

    def build(self):
        self.corpus.build(workers=0)
        self.check_whole(self.shown())
        self.check_routes(ROUTES)
        out = self.folder / self.word()
        if not self.cleared():
            with pytest.raises(CorpusmithError):
                self.corpus.release(out, "text")
            return
        self.corpus.release(out, "text")
        self.check_whole(Counter(MARKER.findall((out / "corpus.txt").read_text())))

    # The checks

    def shown(self):
        answer = self.visitor.get("/api/query", params={"q": '"zq.*"', "limit": 100, "context": 0})
        hits = answer.json()["hits"] if answer.is_success else []
        return Counter(MARKER.findall(json.dumps(hit))[0] for hit in hits)

    def check_whole(self, found):
        cleared = self.cleared()
        assert (Counter(cleared.keys()) if self.deduplicates else cleared) <= found <= cleared

    def check_routes(self, routes):
        """A marker is also its text's title, so lists of texts and of values would show it."""
        for route in routes:
            text = self.chance.randint(1, len(self.rows))
            asked = {"q": '"zq.*"', "by": "text_title", "min_count": 1, "pattern": "zq.*"}
            answer = self.visitor.get(route.format(text=text), params=asked)
            assert not answer.is_server_error
            assert set(MARKER.findall(answer.text)) <= self.cleared().keys(), route

    def check(self):
        assert self.shown() <= self.cleared()
        self.check_routes(self.chance.sample(ROUTES, 2))


WEIGHTS = {
    World.add: 3,
    World.copy: 5,
    World.reorder: 2,
    World.move_row: 1,
    World.delete_or_restore: 2,
    World.move_sources: 1,
    World.convert: 1,
    World.move_corpus: 0.5,
    World.grant: 5,
    World.withdraw: 2,
    World.holder_decides: 0.5,
    World.erase: 1,
    World.undo: 2,
    World.build: 3,
}


@pytest.mark.parametrize(("seed", "deduplicates"), [(0, False), (1, False), (2, True)])
def test_nothing_barred_is_shown_and_nothing_cleared_is_lost(tmp_path, seed, deduplicates):
    world = World(tmp_path, seed, deduplicates)
    world.build()
    for step in world.chance.choices(list(WEIGHTS), list(WEIGHTS.values()), k=STEPS):
        print(step.__name__)
        step(world)
        world.check()
    world.build()
