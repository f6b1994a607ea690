"""Extraction of forum threads against the gold posts, for two halves of the hosts.

The hosts are sorted by the SHA-256 of their names and dealt in turn. The rules were developed on
the first half alone. The gold posts include the posts that they quote, which extraction leaves out.
"""

import hashlib
import json
from urllib.parse import urlsplit

from common import SHARED
from main_text import extract, precision_and_recall

FORUMS = SHARED / "data/forums"


def main() -> None:
    gold = json.loads((FORUMS / "gold.json").read_text(encoding="utf-8"))
    host_of = {name: urlsplit(page["url"]).netloc for name, page in gold.items()}
    hosts = sorted(set(host_of.values()), key=lambda host: hashlib.sha256(host.encode()).digest())
    texts = extract(list(gold), folder=FORUMS)
    print("hosts        pages  precision  recall  F1 (target: 0.88)")
    for label, part in (("development", hosts[::2]), ("held out", hosts[1::2]), ("all", hosts)):
        names = [name for name in gold if host_of[name] in part]
        pairs = [("\n".join(gold[name]["posts"]), texts[name]) for name in names]
        precision, recall = precision_and_recall(pairs)
        f1 = 2 * precision * recall / (precision + recall)
        print(f"{label:12} {len(names):<6} {precision:<10.3f} {recall:<7.3f} {f1:.3f}")


if __name__ == "__main__":
    main()
