"""Jobs, their records and their uploads. Few tests start a process, since each costs a second."""

import json
import time

import pytest
from filelock import FileLock

from corpusmith import Corpus
from corpusmith.core.errors import CorpusmithError, LimitError, UsageError
from corpusmith.core.progress import SILENT
from corpusmith.jobs import queue, reporter, uploads
from corpusmith.jobs.queue import Jobs
from corpusmith.jobs.records import Job, JobFiles
from corpusmith.jobs.reporter import Reporter
from corpusmith.jobs.steps import Add, Backup, Build, Choices, Release, Train, Work
from corpusmith.jobs.uploads import Uploads
from corpusmith.storage.workspace import Workspace

BUILD = Build(workers=0)


def until(jobs, job, is_reached=lambda job: not job.is_active):
    deadline = time.monotonic() + 120
    while not is_reached(job := jobs.get(job.id)):
        assert time.monotonic() < deadline, job
        time.sleep(0.05)
    return job


def recorded(workspace, id=1, **fields):
    files = JobFiles(workspace.jobs_folder, id)
    files.folder.mkdir(parents=True)
    files.write(Job(id=id, **{"steps": [BUILD], **fields}))
    return files


def run_here(workspace, *steps, id=1):
    """As a job's process would."""
    files = recorded(workspace, id)
    results = [step.run(Work(workspace, SILENT, files.folder, False)) for step in steps]
    files.write(Job(id=id, steps=list(steps), state="done", results=results))
    return files.read()


def test_a_job_is_found_by_a_later_server_and_goes_on_where_it_failed(workspace):
    sent = Uploads(workspace.uploads_folder)
    sent.write("tales/cat.txt", b"The old cat sat.")
    sent.write("tales/cat.wav", b"RIFF")
    job = Jobs(workspace).start(Add({"tales": Choices()}), Add({"dog.txt": Choices()}), BUILD)
    later = Jobs(Workspace(workspace.folder))
    failed = until(later, job)
    assert (failed.state, failed.results[0]["new"], sent.sources()) == ("failed", 1, [])
    assert failed.failure == '"dog.txt" is not among the uploaded files. Upload it again.'
    assert (workspace.folder / "audio/cat.wav").read_bytes() == b"RIFF"
    sent.write("dog.txt", b"A dog sat too.")
    assert until(later, later.try_again(failed)).is_searchable
    assert len(Corpus(workspace.folder).query("sat")) == 2


def test_a_job_waits_its_turn_and_can_be_cancelled_or_erased_meanwhile(workspace):
    jobs, first = Jobs(workspace), recorded(workspace, state="running", has_process=True)
    with FileLock(first.lock):
        cancelled = jobs.start(BUILD)
        assert jobs.start(BUILD).id == cancelled.id
        assert until(jobs, cancelled, lambda job: job.has_process).state == "waiting"
        jobs.cancel(cancelled.id)
        assert until(jobs, cancelled).state == "cancelled"
        assert [job.id for job in jobs.active()] == [first.id]
        removed = JobFiles(workspace.jobs_folder, jobs.start(Backup()).id)
        until(jobs, removed, lambda job: job.has_process)
        while removed.folder.exists():
            removed.record.unlink(missing_ok=True)
            time.sleep(0.05)
    assert (jobs.get(first.id).state, jobs.get(first.id).remedy) == ("failed", "retry")


def test_too_many_jobs_are_refused(workspace):
    for number in range(queue.MOST_ACTIVE):
        recorded(workspace, time.time_ns() // 1000 + number)
    with pytest.raises(LimitError, match="10 jobs are waiting"):
        Jobs(workspace).start(Backup())


@pytest.mark.parametrize(
    ("content", "said"), [(json.dumps({"version": 2}), "Upgrade Corpusmith"), ("{", "is damaged")]
)
def test_a_newer_or_damaged_record_says_so(workspace, content, said):
    recorded(workspace).record.write_text(content)
    assert said in Jobs(workspace).all()[0].failure


def test_the_time_left_follows_the_rate_after_the_first_unit(monkeypatch):
    job, clock = Job(id=1, steps=[]), [0]
    monkeypatch.setattr(reporter.time, "monotonic", lambda: clock[0])
    with Reporter(job).task("Tagging", 101) as advance:
        for clock[0], further in [(60, 1), (70, 20)]:
            advance(further)
        assert (job.task, job.done, job.seconds_left) == ("Tagging", 21, 40)


def test_a_release_ends_with_a_change_and_an_erasure_leaves_nothing_in_jobs(workspace):
    sent, jobs, corpus = (
        Uploads(workspace.uploads_folder),
        Jobs(workspace),
        Corpus(workspace.folder),
    )
    sent.write("zzname.txt", b"The zzsecret sat.")
    run_here(workspace, Add({"zzname.txt": Choices()}), BUILD)
    corpus.rights.set("granted", where={"id": "zzname"})
    release, backup = run_here(workspace, Release(), id=2), run_here(workspace, Backup(), id=3)
    assert jobs.download(release)
    corpus.rights.set("withdrawn", where={"id": "zzname"})
    assert (jobs.download(release), jobs.download(backup).name) == (None, "backup.zip")
    sent.write("again.txt", b"The zzsecret sat.")
    corpus.erase(where={"id": "zzname"})
    left = [path for path in workspace.folder.rglob("*") if path.is_file()]
    assert not [path for path in left if path.suffix == ".zip" or b"zzsecret" in path.read_bytes()]
    assert jobs.all() == []


def test_a_public_server_fetches_no_treebank_by_its_address(workspace, tmp_path):
    with pytest.raises(UsageError, match="only by its name"):
        Train("file://treebank").run(Work(workspace, SILENT, tmp_path, True))


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("/tales/a.txt", "tales/a.txt"),
        ("C:\\tales\\a.txt", "C%3A/tales/a.txt"),
        ('<b>"x"|?.txt', "%3Cb%3E%22x%22%7C%3F.txt"),
        ("NUL.txt", "_NUL.txt"),
        ("a.\n", "a%2E%0A"),
        ("sce\u0301al; $(x) & y.txt", "scéal; $(x) & y.txt"),
    ],
)
def test_a_files_name_stays_text(tmp_path, name, kept):
    Uploads(tmp_path).write(name, b"x")
    assert (tmp_path / kept).read_bytes() == b"x"


@pytest.mark.parametrize("name", ["../x", "a/../../x", "..\\x", "/", ".x", "é" * 130, "a/" * 30])
def test_a_name_that_cannot_be_kept_is_refused(tmp_path, name):
    with pytest.raises(UsageError):
        Uploads(tmp_path / "sent").write(name, b"x")
    assert not list(tmp_path.iterdir())


def test_an_upload_that_breaks_off_or_has_no_room_leaves_nothing(tmp_path, monkeypatch):
    with pytest.raises(UsageError, match="broke off"), Uploads(tmp_path).receiving("a", 9) as file:
        file.write(b"half")
    monkeypatch.setattr(uploads, "SPARE_BYTES", 1 << 60)
    with pytest.raises(LimitError, match="no room"):
        Uploads(tmp_path).write("a", b"x")
    assert not list(tmp_path.iterdir())


def test_training_files_are_kept_only_while_they_may_be_tried_again(workspace, monkeypatch):
    sent = Uploads(workspace.uploads_folder)
    for name in ("faulty.conllu", "cut short.conllu", "again.conllu"):
        sent.write(name, b"")
    with pytest.raises(CorpusmithError):
        run_here(workspace, Train(uploads=("faulty.conllu",)))
    assert [each.name for each in sent.sources()] == ["again.conllu", "cut short.conllu"]
    steps = [Train(uploads=("cut short.conllu", "again.conllu"))]
    recorded(workspace, 2, steps=steps, state="cancelled")
    monkeypatch.setattr(queue, "_start_process", lambda *_: None)
    monkeypatch.setattr(queue, "_reap", lambda *_: None)
    Jobs(workspace).start(Train(uploads=("again.conllu",)))
    assert [each.name for each in sent.sources()] == ["again.conllu"]


@pytest.mark.parametrize(
    ("remark", "shown"),
    [
        (
            "No tagger: no tags. To get one: corpusmith tagger fetch Irish-IDT --corpus ga",
            "No tagger: no tags. You can train one on Desk: Tagger.",
        ),
        (
            'a --b.txt: it is aligned already; "--align sentences" would align it anew.',
            "a --b.txt: it is aligned already.",
        ),
        ("a.txt: it is empty. Nothing was read.", "a.txt: it is empty. Nothing was read."),
    ],
)
def test_remarks_give_no_advice_that_needs_a_terminal(remark, shown):
    Reporter(job := Job(id=1, steps=[])).note(remark)
    assert job.notes == [shown]
