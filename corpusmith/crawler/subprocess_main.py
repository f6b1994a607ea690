"""The crawling process; ``subprocess`` starts it. It alone holds the lock and writes to crawl/."""

import logging
import os
import pickle
import signal
import sys
import threading
import traceback
from typing import TYPE_CHECKING, BinaryIO

from corpusmith.core.logs import configure_from_environment

if TYPE_CHECKING:
    from corpusmith.crawler.subprocess import Message


def main() -> None:
    # Ctrl-C reaches the parent too, which asks for an orderly stop.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Every fault is in the run's report; Scrapy's log would only tell it again.
    if not configure_from_environment():
        logging.getLogger().addHandler(logging.NullHandler())
    if not configure_from_environment():
        logging.disable()
    messages = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    # On Windows, a library that looks at standard input as it loads would wait behind our read.
    orders = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())

    def send(message: "Message") -> None:
        messages.write(pickle.dumps(message))
        messages.flush()

    stop = threading.Event()
    try:
        plan = pickle.load(orders)
        threading.Thread(target=_watch_parent, args=(orders, stop), daemon=True).start()
        from corpusmith.crawler.run import execute_plan

        send(execute_plan(plan, send, stop))
    except Exception as error:
        error.add_note(f"In the crawling process:\n{traceback.format_exc()}")
        send(error)
    finally:
        # Threads may still be waiting for a name server or for the parent.
        os._exit(0)


def _watch_parent(orders: BinaryIO, stop: threading.Event) -> None:
    while orders.read(1):
        stop.set()
    os._exit(1)


if __name__ == "__main__":
    main()
