"""Builds on a real dask scheduler with two worker processes, all on loopback."""

import os
import signal
import threading
import time

import pytest

import corpusmith
from corpusmith.storage.texts import Stage
from corpusmith.workers import cluster as cluster_module

distributed = pytest.importorskip("distributed", reason='needs the "cluster" extra')

ON_LOOPBACK = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "silence_logs": 50}


@pytest.fixture(scope="module")
def cluster():
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **ON_LOOPBACK) as running:
        yield running


@pytest.fixture(scope="module")
def texts(tmp_path_factory, write_texts):
    return write_texts(tmp_path_factory.mktemp("cluster") / "texts", 80)


@pytest.fixture(scope="module")
def built_locally(texts, contents):
    corpus = filled(texts.parent / "local", texts)
    corpus.build(workers=0)
    return contents(corpus.path)


def filled(folder, texts):
    corpus = corpusmith.Corpus.create(folder, "und")
    corpus.add(texts)
    return corpus


def test_the_result_equals_a_local_build(tmp_path, cluster, texts, built_locally, contents, cli):
    corpus = filled(tmp_path / "corpus", texts)
    cli("build", corpus.path, "--scheduler", cluster.scheduler_address)
    assert contents(corpus.path) == built_locally


def test_a_killed_worker_changes_nothing(tmp_path, cluster, texts, built_locally, contents):
    corpus = filled(tmp_path / "corpus", texts)
    victim = cluster.workers[0]
    pid, address = victim.pid, victim.worker_address
    unfinished = []

    def kill_it_at_work():
        for _ in range(6000):
            if cluster.scheduler.workers[address].processing:
                os.kill(pid, getattr(signal, "SIGKILL", signal.SIGTERM))
                unfinished.append(not any(corpus._workspace.texts.kept(Stage.ANNOTATE)))
                return
            time.sleep(0.005)

    killer = threading.Thread(target=kill_it_at_work)
    killer.start()
    corpus.build(scheduler=cluster.scheduler_address)
    killer.join()
    assert unfinished == [True]
    assert contents(corpus.path) == built_locally


def test_a_scheduler_with_no_workers_is_explained(workspace, cli, monkeypatch):
    monkeypatch.setattr(cluster_module, "_WAIT_SECONDS", 2)
    with distributed.LocalCluster(n_workers=0, **ON_LOOPBACK) as empty:
        finished = cli("build", workspace.folder, "--scheduler", empty.scheduler_address, expect=1)
    assert "has no workers" in finished.err
