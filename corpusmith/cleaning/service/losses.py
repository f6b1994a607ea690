"""Notices when the language filter has dropped most of a corpus."""

from corpusmith.core.reasons import OTHER_LANGUAGE
from corpusmith.storage.texts import Stage
from corpusmith.storage.workspace import Workspace


def language_loss_warning(workspace: Workspace) -> str:
    """A warning if over two thirds of the texts were dropped as another language; else empty."""
    store = workspace.store
    rivals = store.execute(
        """SELECT count(*), detail FROM drops WHERE stage = ? AND reason = ? AND paragraph IS NULL
        GROUP BY detail ORDER BY 1 DESC""",
        (Stage.CLEAN, OTHER_LANGUAGE),
    ).fetchall()
    lost = sum(count for count, _ in rivals)
    total = store.scalar("SELECT count(*) FROM results WHERE stage = ?", (Stage.CLEAN,))
    if lost * 3 > total * 2:
        name = workspace.language.name
        seemed = f' (most seemed to be "{rivals[0][1]}")' if rivals[0][1] else ""
        return (
            f"{lost:,} of {total:,} texts were dropped as not {name}{seemed}. "
            "If that is wrong, check the language in corpus.toml, or save a page or more of the "
            "right text as language/sample.txt in the corpus folder."
        )
    return ""
