"""Whether a folder is on a network file system, where SQLite's locks and log are not reliable."""

import re
import sys
from collections.abc import Iterable
from pathlib import Path, PurePath

_NETWORK = re.compile(
    r"nfs\d?|cifs|smb\w*|afpfs|webdav|davfs2?|afs|9p|ceph|lustre|gpfs|beegfs|glusterfs|vboxsf"
    r"|fuse\.(?:sshfs|rclone|glusterfs|ceph\S*|s3fs|gcsfuse|gvfsd-fuse|davfs2?|vmhgfs-fuse)"
)
_BSD_LINE = re.compile(r"^.*? on (.*) \((\w+)[^()]*\)$", re.MULTILINE)
_DRIVE_REMOTE = 4

Mount = tuple[str, str]
"""A mount point, and the type of its file system."""


def network_file_system(folder: Path) -> str:
    """Its type, such as ``nfs4``; empty for a local disk, and if that cannot be found out."""
    if sys.platform == "win32":
        import ctypes

        is_remote = ctypes.windll.kernel32.GetDriveTypeW(folder.anchor) == _DRIVE_REMOTE
        return "a network drive" if is_remote else ""
    try:
        return network_type(folder, _mounts(folder))
    except OSError:
        return ""


def network_type(folder: PurePath, mounts: Iterable[Mount]) -> str:
    """The deepest mount that holds the folder decides, and of equal ones the last."""
    holding = [mount for mount in mounts if folder.is_relative_to(mount[0])]
    kind = max(reversed(holding), key=lambda mount: len(mount[0]), default=("", ""))[1]
    return kind if _NETWORK.fullmatch(kind) else ""


def linux_mounts(table: str) -> list[Mount]:
    """From /proc/self/mounts, which writes a space in a path as an octal escape."""
    rows = (line.split(" ") for line in table.splitlines())
    return [
        (re.sub(r"\\([0-7]{3})", lambda escape: chr(int(escape[1], 8)), row[1]), row[2])
        for row in rows
        if len(row) > 2
    ]


def bsd_mounts(listing: str) -> list[Mount]:
    """From what ``mount`` prints on macOS."""
    return _BSD_LINE.findall(listing)


def _mounts(folder: Path) -> list[Mount]:
    if sys.platform == "linux":
        return linux_mounts(Path("/proc/self/mounts").read_text("utf-8", "surrogateescape"))
    if folder.stat().st_dev == Path("/").stat().st_dev:
        # The usual case, which spares a query the start of a process.
        return []
    import subprocess

    listing = subprocess.run(["/sbin/mount"], capture_output=True, check=False).stdout
    return bsd_mounts(listing.decode(errors="surrogateescape"))
