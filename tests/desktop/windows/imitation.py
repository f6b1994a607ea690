"""Imitates on Linux those rules of Windows that break programs written for POSIX.

For all code:

- A file that any process of the imitation has open or mapped, as /proc shows it, cannot be deleted,
  renamed or replaced, nor can a folder above it be renamed. A mapped file cannot be truncated.
- ``os.rename`` replaces nothing, a read-only file is not deleted, and no folder is opened.
- Names ignore case. None is made that is reserved, has a forbidden character or ends in a dot or a
  space, and no path of over 259 characters.
- Text files are in cp1252 with CRLF unless they are opened otherwise, and so are standard streams.
- The registry's media types are wrong, as they often are.

For Corpusmith and its tests, but not for the libraries, which are built for Linux: ``sys.platform``
is "win32", the names that only POSIX has are absent, and those that only Windows has are there.

Paths keep their slashes, and what C code does, such as SQLite, is not checked.

Tests ask for the fixture ``windows``. To run anything else, put this folder on PYTHONPATH.
"""

import asyncio
import builtins
import ctypes
import errno
import io
import mimetypes
import mmap
import os
import re
import signal
import stat
import subprocess
import sys
from contextlib import suppress
from functools import wraps
from pathlib import Path
from types import ModuleType, SimpleNamespace

FOLDER = str(Path(__file__).parent)
_ABSENT = object()
_ENCODING = "utf-8" if sys.flags.utf8_mode else "cp1252"
_LONGEST_PATH = 259
_BAD_NAME = re.compile(
    r'[\x00-\x1f<>:"|?*\\]|[. ]$|^(con|prn|aux|nul|(com|lpt)[\d¹²³])(\.|$)', re.I
)
_POSIX_ONLY = {
    os: "fork killpg setsid getuid geteuid getpgid fchmod chown nice mkfifo pread sysconf "
    "getloadavg sched_getaffinity O_DIRECTORY O_NOFOLLOW O_NONBLOCK",
    signal: "SIGKILL SIGALRM SIGHUP SIGPIPE SIGUSR1 alarm setitimer pthread_kill",
    mmap: "MADV_DONTNEED MAP_SHARED MAP_PRIVATE PROT_READ",
}
_POSIX_MODULES = {"fcntl", "grp", "pty", "pwd", "resource", "termios"}
_KERNEL32 = SimpleNamespace(GetDriveTypeW=lambda _root: 3)
_WINDOWS_ONLY = {
    sys: {"platform": "win32"},
    os: {"name": "nt"},
    subprocess: {"CREATE_NEW_PROCESS_GROUP": 0x200, "CREATE_NO_WINDOW": 0x8000000},
    asyncio: {"ProactorEventLoop": asyncio.SelectorEventLoop},
    ctypes: {"windll": SimpleNamespace(kernel32=_KERNEL32)},
}
_open, _os_open = io.open, os.open


def imitate(patch=setattr):
    """``patch`` sets an attribute; pytest's ``monkeypatch.setattr`` does so for one test."""
    for module in {*_POSIX_ONLY, *_WINDOWS_ONLY}:
        patch(module, "__class__", _two_faced(module))
    patch(builtins, "__import__", _importing(builtins.__import__))
    patch(builtins, "open", _opening)
    patch(io, "open", _opening)
    patch(os, "open", _opening_descriptor)
    patch(os, "mkdir", _making_folder(os.mkdir))
    patch(os, "unlink", _deleting(os.unlink))
    patch(os, "remove", _deleting(os.remove))
    patch(os, "replace", _moving(os.replace, replaces=True))
    patch(os, "rename", _moving(os.rename, replaces=False))
    patch(os, "truncate", _truncating(os.truncate))
    patch(subprocess.Popen, "__init__", _starting(subprocess.Popen.__init__))
    registry = mimetypes.MimeTypes()
    for suffix in (".js", ".css", ".svg", ".wav"):
        registry.add_type("text/plain", suffix)
    patch(mimetypes, "_db", registry)


def imitate_streams():
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.reconfigure(encoding=_ENCODING, errors=stream.errors, newline="\r\n")
    if sys.stdin:
        sys.stdin.reconfigure(encoding=_ENCODING)


def _is_called_by(*packages):
    return sys._getframe(2).f_globals.get("__name__", "").startswith(packages)


def _is_ours(frame):
    spec = frame.f_globals.get("__spec__")
    return getattr(spec, "name", "").partition(".")[0] in ("corpusmith", "tests")


def _two_faced(module):
    """A class for the module, whose attributes depend on who asks."""

    def attribute(name, ours):
        def get(self):
            value = ours if _is_ours(sys._getframe(1)) else vars(self).get(name, _ABSENT)
            if value is _ABSENT:
                raise AttributeError(name)
            return value

        return property(get, lambda self, value: vars(self).update({name: value}))

    names = dict.fromkeys(_POSIX_ONLY.get(module, "").split(), _ABSENT)
    names |= _WINDOWS_ONLY.get(module, {})
    return type("module", (ModuleType,), {name: attribute(name, names[name]) for name in names})


def _importing(real):
    def load(name, *arguments, **options):
        if name in _POSIX_MODULES and _is_ours(sys._getframe(1)):
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)
        return real(name, *arguments, **options)

    return load


def _starting(real):
    @wraps(real)
    def start(self, *arguments, creationflags=0, **options):
        if _is_ours(sys._getframe(1)):
            if options.get("preexec_fn") or options.get("pass_fds"):
                raise ValueError("preexec_fn and pass_fds are not supported on Windows")
            options["start_new_session"] = bool(creationflags & 0x200)
        real(self, *arguments, **options)

    return start


def _absolute(path, dir_fd=None):
    folder = "." if dir_fd is None else f"/proc/self/fd/{dir_fd}"
    path = Path(folder, os.fsdecode(path))
    return path.parent.resolve() / path.name


def _processes():
    """This one, and the others that run under the imitation."""
    yield Path("/proc/self")
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError), _open(process / "environ", "rb") as file:
            if process.name != str(os.getpid()) and FOLDER.encode() in file.read():
                yield process


def _mapped(process):
    with suppress(OSError), _open(process / "maps", "rb") as file:
        return {os.fsdecode(name) for name in re.findall(rb" (/.*)", file.read())}
    return set()


def _opened(process):
    with suppress(OSError):
        for descriptor in list((process / "fd").iterdir()):
            with suppress(OSError):
                if descriptor.is_file():
                    yield str(descriptor.readlink())


def _refuse_held(path, *, if_open=True):
    if not path.exists():
        return
    for process in _processes():
        for held in (*_mapped(process), *(_opened(process) if if_open else ())):
            if f"{held}/".startswith(f"{path}/"):
                cause = "The process cannot access the file because it is being used by another"
                error = PermissionError(errno.EACCES, f"{cause} process", str(path))
                error.winerror = 32
                raise error


def _to_make(path, dir_fd=None):
    """The path that is really written: that of a file whose name differs only in case."""
    full = _absolute(path, dir_fd)
    if full.exists():
        return path
    if _BAD_NAME.search(full.name):
        raise OSError(errno.EINVAL, "Invalid argument", os.fspath(path))
    if len(str(full)) > _LONGEST_PATH:
        raise FileNotFoundError(errno.ENOENT, "No such file or directory", os.fspath(path))
    with suppress(OSError):
        names = (name for name in full.parent.iterdir() if name.name.lower() == full.name.lower())
        return next(names, path)
    return path


def _opening(file, mode="r", buffering=-1, encoding=None, errors=None, newline=None, *rest, **more):
    if mode.strip("rbt") and not isinstance(file, int) and not more.get("opener"):
        file = _to_make(file)
        if "w" in mode:
            _refuse_held(_absolute(file), if_open=False)
    if "b" not in mode:
        encoding = _ENCODING if encoding in (None, "locale") else encoding
        newline = "\r\n" if newline is None and not mode.startswith("r") else newline
    return _open(file, mode, buffering, encoding, errors, newline, *rest, **more)


def _opening_descriptor(path, flags, mode=0o777, *, dir_fd=None):
    if _is_ours(sys._getframe(1)) and _absolute(path, dir_fd).is_dir():
        raise PermissionError(errno.EACCES, "Permission denied", os.fspath(path))
    path = _to_make(path, dir_fd) if flags & os.O_CREAT else path
    return _os_open(path, flags, mode, dir_fd=dir_fd)


def _making_folder(real):
    def make(path, mode=0o777, *, dir_fd=None):
        real(_to_make(path, dir_fd), mode, dir_fd=dir_fd)

    return make


def _deleting(real):
    def delete(path, *, dir_fd=None):
        full = _absolute(path, dir_fd)
        # These two have other code for Windows.
        if not full.is_symlink() and not _is_called_by("tempfile", "filelock"):
            _refuse_held(full)
            if not full.stat().st_mode & stat.S_IWUSR:
                raise PermissionError(errno.EACCES, "Access is denied", str(full))
        real(path, dir_fd=dir_fd)

    return delete


def _moving(real, replaces):
    def move(source, target, **folders):
        target = _to_make(target, folders.get("dst_dir_fd"))
        full = _absolute(target, folders.get("dst_dir_fd"))
        if full.exists() and not replaces:
            raise FileExistsError(errno.EEXIST, "Cannot create a file that exists", str(full))
        if full.is_dir():
            raise PermissionError(errno.EACCES, "Access is denied", str(full))
        _refuse_held(_absolute(source, folders.get("src_dir_fd")))
        _refuse_held(full)
        real(source, target, **folders)

    return move


def _truncating(real):
    def truncate(path, length):
        if not isinstance(path, int):
            _refuse_held(_absolute(path), if_open=False)
        real(path, length)

    return truncate
