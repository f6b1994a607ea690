"""Input past a limit of docs/limits.md is refused quickly, in little memory, with a message."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from corpusmith import Corpus
from tests.integration.oversized import ARGUMENTS, FILES, QUERIES

TESTS = Path(__file__).resolve().parents[1]

# A limit that needs a server, or too much input to reach, is tested beside its code.
# These tests are run again under the cap.
ELSEWHERE = {
    "crawler/test_downloader.py": ["a_misbehaving_site_costs_only_its_bad_pages"],
    "crawler/test_politeness.py": [
        "depth_and_redirects_are_limited",
        "a_long_retry_after_holds_for_the_next_run_too",
        "a_host_in_distress_is_left_for_a_later_run",
    ],
    "crawler/test_links.py": [
        "a_page_gives_only_so_many_links",
        "a_zipped_sitemap_is_unpacked_only_up_to_the_limit",
        "robots_rules_go_by_own_group_longest_match_and_stated_size",
    ],
    "crawler/test_urls.py": ["ranges_count_either_way_and_keep_zeros"],
    "corpora/test_read_files.py": [
        "an_archive_that_unpacks_out_of_proportion_is_refused",
        "an_archive_has_only_so_many_members",
    ],
    "corpora/test_records.py": ["a_file_of_broken_lines_is_given_up"],
    "workers/test_executor.py": ["an_item_that_hangs_is_given_up_and_the_others_are_done"],
    "text/test_tables.py": ["a_table_too_large_for_a_workbook_is_not_cut"],
    "query/test_limits.py": ["time_and_memory_are_limited_for_each_call"],
    "morphology/grammar/test_engine.py": [
        "an_endless_paradigm_is_refused_but_its_plainest_forms_are_given"
    ],
    "tagging/test_tagger.py": ["untagged_or_excessive_data_is_refused"],
    "tagging/gold/test_sentences.py": ["bad_files_and_columns_are_refused"],
    "web/test_access.py": [
        "too_many_requests_must_wait_and_then_go_on",
        "large_and_unmeasured_bodies_are_refused",
    ],
    "web/test_visitors.py": ["a_download_has_a_limit", "a_query_past_a_visitors_limit_is_stopped"],
}


@pytest.fixture(scope="module")
def capped():
    """Runs a command in a folder, and gives its exit code and all that it printed."""
    if sys.platform != "linux":
        pytest.skip("needs a system that enforces a limit on memory")
    threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    with subprocess.Popen(
        [sys.executable, "-P", Path(__file__).with_name("capped.py")],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        env=os.environ | threads,
    ) as server:

        def run(folder, *command):
            print(json.dumps([str(folder), *command]), file=server.stdin, flush=True)
            code = int(server.stdout.readline())
            return code, (folder / "printed.txt").read_text(encoding="utf-8")

        yield run


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    words = "".join(f"w{number % 50}\n" for number in range(300))
    (folder / "t.vrt").write_text(f'<text id="t">\n<s>\n{words}{"a" * 60}\n</s>\n</text>\n')
    made = Corpus.create(folder / "c", "und")
    made.add(folder / "t.vrt")
    made.build(workers=0)
    made.rights.save_holder("Holder", {"notes": "of nothing"})
    made._workspace.store.close()
    return made.path


@pytest.fixture
def refusal(capped, corpus, tmp_path):
    """The message with which a command fails, beside a corpus named ``c``."""
    shutil.copytree(corpus, tmp_path / "c")

    def run(*arguments):
        code, printed = capped(tmp_path, "corpusmith", *arguments)
        # A command that the cap has stopped ends by a signal, or says that memory ran out.
        # For extract, a dropped page is a result.
        assert code in ((0, 1) if arguments[0] == "extract" else (1, 2)), printed
        assert "Traceback" not in printed
        return printed

    return run


@pytest.mark.parametrize("limit", FILES)
def test_an_oversized_file_is_refused(limit, refusal, tmp_path):
    command, message, make = FILES[limit]
    path = tmp_path / next(word for word in command.split() if word.startswith("in."))
    make(path)
    assert message in refusal(*command.split())
    path.unlink()


@pytest.mark.parametrize("limit", ARGUMENTS)
def test_an_oversized_argument_is_refused(limit, refusal):
    arguments, message = ARGUMENTS[limit]
    assert message in refusal(*arguments)


@pytest.mark.parametrize("query", QUERIES, ids=lambda query: query[:20])
def test_an_oversized_query_is_refused(query, refusal):
    assert QUERIES[query] in refusal("query", "c", query)


def test_the_other_limits_hold_under_the_cap(capped, tmp_path):
    named = [f"{TESTS / file}::test_{name}" for file, names in ELSEWHERE.items() for name in names]
    options = ["-q", "-p", "no:cacheprovider", f"--basetemp={tmp_path / 'work'}"]
    code, printed = capped(tmp_path, "pytest", *options, *named)
    assert code == 0, printed
