"""Several processes at one corpus."""

import subprocess
import sys

import corpusmith


def test_queries_stay_right_while_a_build_runs(tmp_path, write_texts):
    corpus = corpusmith.Corpus.create(tmp_path / "corpus", "und")
    corpus.add(write_texts(tmp_path / "first", 20))
    corpus.build(workers=0)
    corpus.add(write_texts(tmp_path / "second", 200, first=20))

    def answer():
        hits = corpus.query('"\\." </s>')
        return len(hits), str(next(hits.lines(len(hits) - 1)).left)

    answers = [answer()]
    command = [sys.executable, "-m", "corpusmith", "build", corpus.path, "--workers", "1"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as build:
        while build.poll() is None:
            if (latest := answer()) != answers[-1]:
                answers.append(latest)
    assert build.returncode == 0
    final = answer()
    # Twelve sentences a text.
    assert (answers[0][0], final[0]) == (20 * 12, 220 * 12)
    assert answers[1:] in ([], [final])


def test_a_second_writer_is_told_who_holds_the_corpus(workspace, cli):
    with workspace.writing("add"):
        message = cli("build", workspace.folder, expect=1).err
    assert 'is held by "add" (process' in message
    cli("build", workspace.folder)
