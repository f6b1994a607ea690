"""The steps of a build that keep the copies of barred and erased texts out."""

from corpusmith.pipeline.run import Run
from corpusmith.rights.copies.links import forget_former_links
from corpusmith.rights.rewritten import forget_superseded
from corpusmith.rights.service.copies import describe_copies, new_copies


def bar_copies(run: Run) -> None:
    """Compare the pages that have just been extracted, and name the copies among them."""
    if copies := new_copies(run.workspace):
        run.progress.note(describe_copies(copies))


def free_former_copies(run: Run) -> None:
    """Once the index has their new content, texts are not held back for their old one."""
    forget_former_links(run.workspace.store)
    forget_superseded(run.workspace.store)
