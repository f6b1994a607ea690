"""How large a corpus is and how far it has got, for its editors."""

from dataclasses import dataclass
from typing import Literal

from corpusmith.corpus import corpus_of
from corpusmith.jobs.queue import Jobs
from corpusmith.jobs.records import Job
from corpusmith.storage.workspace import Workspace
from corpusmith.tagging.service.corrections.store import pending_texts

State = Literal["working", "failed", "changed", "empty", "ready"]


@dataclass(frozen=True)
class Summary:
    """A corpus as a library lists it."""

    texts: int
    tokens: int
    state: State = "ready"
    job: Job | None = None
    """The one that is working, or has failed."""


def summarise(workspace: Workspace) -> Summary:
    status, jobs = corpus_of(workspace).status(), Jobs(workspace).all()
    size = status.kept, status.tokens
    if active := [job for job in jobs if job.is_active]:
        return Summary(*size, "working", active[-1])
    if jobs and jobs[0].failure:
        return Summary(*size, "failed", jobs[0])
    if status.waiting or pending_texts(workspace.store):
        return Summary(*size, "changed")
    return Summary(*size, "ready" if status.tokens else "empty")
