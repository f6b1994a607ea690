"""The first step of a build: takes the crawler's new WARC records into the store."""

from corpusmith.pipeline.run import Run


def ingest_warc(run: Run) -> None:
    if not run.workspace.crawl_folder.is_dir():
        return
    from corpusmith.crawler.service.ingest import ingest_new_records

    ingest_new_records(run.workspace, run.progress)
