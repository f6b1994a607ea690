"""Crawls: starting and scheduling them, what each host yields, and barring a host."""

from datetime import time
from typing import Annotated, Literal

from fastapi import APIRouter, Form, Response
from pydantic import Field

from corpusmith.core.errors import CorpusmithError
from corpusmith.crawler.service import barring, schedules
from corpusmith.crawler.service.crawl import check_seeds, crawl_runs
from corpusmith.jobs.steps import Build, Crawl
from corpusmith.library.sources import seeds_in
from corpusmith.web.access import Caller, Editor
from corpusmith.web.errors import Problem, problem_of
from corpusmith.web.parameters import LARGEST, Number, Parameters
from corpusmith.web.rendering import page, redirect

SHOWN_RUNS = 10

Named = Annotated[str, Form(max_length=2000)]

router = APIRouter(prefix="/crawls")


class CrawlForm(Parameters):
    seeds: Annotated[str, Field(max_length=500_000)] = ""
    max_pages: Annotated[int, Field(ge=1, le=LARGEST)] | None = None
    max_minutes: Annotated[float, Field(gt=0, le=LARGEST)] | None = None
    web: bool = False
    every: Literal["once", "hour", "day", "week", "month"] = "once"
    weekday: Annotated[int, Field(ge=0, le=6)] = 1
    at: time = time(2, 30)


@router.get("")
def crawls(editor: Editor, run: Number | None = None) -> Response:
    return _page(editor, CrawlForm(max_pages=1000), run)


@router.post("")
def start(editor: Editor, form: Annotated[CrawlForm, Form()]) -> Response:
    site = editor.site
    limits = form.model_dump(include={"max_pages", "max_minutes", "web"})
    try:
        seeds = check_seeds(site.workspace, seeds_in(form.seeds, site.is_public))
        if form.every == "once":
            site.jobs.start(Crawl(seeds, **limits), Build(), editor=editor.editor)
        else:
            rhythm = schedules.Rhythm(form.every, form.at, form.weekday)
            name = schedules.save_schedule(
                site.workspace, rhythm, seeds, **limits, public_only=site.is_public
            )
            site.timetable.run(name, editor.editor)
    except CorpusmithError as error:
        return _page(editor, form, problem=problem_of(error, True))
    return _back(editor)


@router.post("/schedule")
def change_schedule(
    editor: Editor,
    name: Named,
    action: Annotated[Literal["run", "pause", "resume", "remove"], Form()],
) -> Response:
    site = editor.site
    if action == "run":
        site.timetable.run(name, editor.editor)
    elif action == "remove":
        schedules.remove_schedule(site.workspace, name)
    else:
        schedules.set_by_server(site.workspace, name, action == "resume")
    return _back(editor)


@router.post("/bar")
def bar(editor: Editor, host: Named) -> Response:
    barring.bar_host(editor.site.workspace, host)
    return _back(editor)


@router.post("/lift")
def lift(editor: Editor, host: Named) -> Response:
    barring.lift_bar(editor.site.workspace, host)
    return _back(editor)


def _back(editor: Caller) -> Response:
    return redirect(editor, "/desk/crawls")


def _page(
    editor: Caller, form: CrawlForm, run: int | None = None, problem: Problem | None = None
) -> Response:
    """The chart is of the ``run``-th latest run; by default, of the latest that reached a host."""
    from corpusmith.crawler.barred_hosts import BarredHosts

    site = editor.site
    runs = crawl_runs(site.workspace, SHOWN_RUNS)
    job = next((job for job in site.jobs.active() if "crawl" in job.kinds), None)
    is_crawling = bool(job and not job.results and runs and runs[0].started >= job.started)
    if run is None or run >= len(runs):
        run = 0 if job else next((at for at, each in enumerate(runs) if each.hosts), 0)
    is_awaited = bool(job and not run and not (is_crawling or job.results))
    return page(
        editor,
        "admin/crawls",
        problem,
        form=form,
        runs=runs,
        charted=runs[run] if runs and not is_awaited else None,
        is_crawling=is_crawling,
        job=job,
        schedules=site.timetable.schedules(),
        barred=BarredHosts(site.workspace.settings.crawl.barred_hosts),
    )
