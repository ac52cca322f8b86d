"""Runs a file's decide(net) over cellwake's protocol, for both the command and the page."""

import functools
import importlib.util
import itertools
import json
import math
import operator
import os
import random
import sys
import threading
import traceback
import types
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, NoReturn, Optional, SupportsIndex

Message = dict[str, Any]
Ask = Callable[[Message], Message]

_ONE_PROCESS = "net works only in the process that runs decide: give a pool its places and statistics, or use threads"


class Place(NamedTuple):
    x: Optional[float]
    y: Optional[float]


class User(NamedTuple):
    x: Optional[float]
    y: Optional[float]
    target_se: float


class _Statistics(NamedTuple):
    b: list[list[float]]
    v: list[list[list[float]]]


class Measurement(_Statistics):
    """It unpacks as b and v alone."""

    means: Optional[Message] = None

    @functools.cached_property
    def c(self) -> list[list[list[complex]]]:
        """The mean of each beam at each other user of its pilot, laid out as v is. It is 0 for any other pair."""
        if self.means is None:
            return [[[0j] * len(row) for row in ap] for ap in self.v]
        return [[list(map(complex, *rows)) for rows in zip(*ap)] for ap in zip(self.means["re"], self.means["im"])]


class Check(NamedTuple):
    feasible: bool
    total_power_w: float
    ap_power_w: list[float]
    slacks: list[float]

    def __bool__(self) -> bool:
        # A tuple is always true, so "if net.check(on):" would pass every set.
        return self.feasible


def _is_whole(value: Any) -> bool:
    # True would pass for 1, but comes from a mask and not from a list of APs.
    is_truth = isinstance(value, bool) or "bool" in str(getattr(value, "dtype", ""))
    return not is_truth and hasattr(value, "__index__") and getattr(value, "ndim", 0) == 0


def _number(value: Any, noun: str, count: int) -> int:
    if not _is_whole(value):
        raise TypeError(f"{noun} numbers are whole numbers from 0, not {repr(value)[:60]}")
    number = operator.index(value)
    if not 0 <= number < count:
        raise IndexError(f"there is no {noun} {number}: they are numbered from 0 to {count - 1}")
    return number


def _advice(values: list[Any], count: int) -> str:
    """Knows two things that look like a list of APs, and are not."""
    if len(values) == 1 and getattr(values[0], "ndim", 0) == 1:
        return "this is an array inside a tuple, as np.where gives: write np.where(mask)[0]"
    is_binary = len(values) == count and all(getattr(v, "ndim", 0) == 0 and v in (0, 1) for v in values)
    if is_binary and (len(set(values)) < count or not all(map(_is_whole, values))):
        return "this is a mask of 0 and 1: write [ap for ap, on in enumerate(mask) if on]"
    return ""


def _aps(values: Any, count: int, whose: str) -> list[int]:
    wanted = f"{whose} a list of AP numbers, such as [0, 3]"
    if isinstance(values, Mapping):
        raise TypeError(f"{wanted}, but this is a dict: write [ap for ap, on in chosen.items() if on]")
    try:
        each = iter(None if isinstance(values, (str, bytes)) else values)  # pyright: ignore
    except TypeError:
        raise TypeError(f"{wanted}, not {repr(values)[:60]}") from None
    listed: list[Any] = list(itertools.islice(each, count + 1))  # one more must be a mistake
    if advice := _advice(listed, count):
        raise TypeError(f"{wanted}, but {advice}")
    aps: list[int] = []
    for value in listed:
        ap = _number(value, "AP", count)
        if ap in aps:
            raise ValueError(f"AP {ap} is named twice")
        aps.append(ap)
    return aps


def decode(source: bytes) -> str:
    """Takes what Windows editors save, too. The page's code/encoding.ts keeps the same rule."""
    if source.startswith((b"\xff\xfe", b"\xfe\xff")):
        return source.decode("utf-16", "replace")
    try:
        return source.decode("utf-8-sig")
    except UnicodeDecodeError:
        pass
    try:
        return importlib.util.decode_source(source)  # in the encoding that it declares
    except (SyntaxError, ValueError, LookupError):
        return source.decode("cp1252", "replace")


def _unreadable(text: str) -> str:
    """Says what to do with a file that is not Python's text."""
    if "\0" in text[:4]:
        return "seems to be UTF-16 with no byte-order mark, which Python cannot read: save it as UTF-8"
    if text.lstrip("\ufeff \r\n").startswith("{") and '"cells"' in text:
        return "is a notebook: export it as a Python script, as with jupyter nbconvert --to script"
    return ""


def _nodes(given: Any) -> list[Message]:
    return [{}] * given if isinstance(given, int) else given


class Net:
    """The network during one decision. Every AP named to measure or check wakes, and is billed."""

    def __init__(self, opening: Message, ask: Ask) -> None:
        self.scenario: Message = opening["scenario"]
        self.awake: list[int] = opening["awake"]
        self.decision: int = opening["decision"]
        target = self.scenario["target_se"]
        self.aps = [Place(n.get("x"), n.get("y")) for n in _nodes(self.scenario["aps"])]
        self.users = [User(n.get("x"), n.get("y"), n.get("target_se", target)) for n in _nodes(self.scenario["users"])]
        # The method may sort or empty its lists.
        self._aps, self._users, self._ask = tuple(self.aps), tuple(self.users), ask

    def __reduce__(self) -> NoReturn:
        raise TypeError(_ONE_PROCESS)

    def distance(self, ap: SupportsIndex, user: SupportsIndex) -> float:
        """Metres over the ground."""
        a, u = self._aps[_number(ap, "AP", len(self._aps))], self._users[_number(user, "user", len(self._users))]
        if a.x is None or a.y is None or u.x is None or u.y is None:
            raise ValueError("this network has no places, so it has no distances: use net.measure")
        dx, dy = u.x - a.x, u.y - a.y
        return math.sqrt(dx * dx + dy * dy)  # rounded as in Go, so that ties stay ties

    def measure(self, aps: Iterable[SupportsIndex]) -> Measurement:
        """Wakes APs, and gives their statistics in the order given."""
        reply = self._ask({"measure": _aps(aps, len(self._aps), "net.measure takes")})
        measurement = Measurement(reply["b"], reply["v"])
        measurement.means = reply.get("c")
        return measurement

    def check(self, aps: Iterable[SupportsIndex]) -> Check:
        """Wakes APs, and tells whether they can meet every target."""
        reply = self._ask({"try": _aps(aps, len(self._aps), "net.check takes")})
        return Check(reply["feasible"], reply["total_power_w"], reply["ap_power_w"], reply["slacks"])


class Method:
    """A user's file. Its globals last from one decision to the next."""

    def __init__(self, source: str, path: str) -> None:
        self._path = path
        self._frame: Optional[types.FrameType] = None
        self._broken: Optional[Message] = None
        module = sys.modules["cellwake_method"] = types.ModuleType("cellwake_method")
        module.__file__, self._globals = path, vars(module)
        if why := _unreadable(source):
            self._broken = {"error": f"{path} {why}"}
            return
        random.seed(0)  # so that a method which draws at random scores the same each time
        try:
            exec(compile(source, path, "exec"), self._globals)
            if not callable(self._globals.get("decide")):
                self._broken = {"error": f"{path} has no function decide: it must have a line def decide(net):"}
        except BaseException as error:
            self._broken = self._mistake(error)

    def decide(self, opening: str, ask: Callable[[str], str]) -> str:
        """Takes and returns the protocol's lines. The one returned is serve, or error."""
        return json.dumps(self._decide(json.loads(opening), lambda request: json.loads(ask(json.dumps(request)))))

    def _decide(self, opening: Message, ask: Ask) -> Message:
        if self._broken:
            return self._broken
        is_open, turn, process = True, threading.Lock(), os.getpid()

        def ask_with_line(request: Message) -> Message:
            if os.getpid() != process:
                raise RuntimeError(_ONE_PROCESS)
            with turn:
                if not is_open:
                    raise RuntimeError("this net's decision is over: use the net that decide was last given")
                reply = ask({**request, "line": self._line_running()})
            if "error" in reply:
                raise RuntimeError(reply["error"])
            return reply

        net = Net(opening, ask_with_line)
        count, self._frame = len(net.aps), None
        try:
            sys.setprofile(self._catch_frame)
            answer = self._globals["decide"](net)
            if answer is None:
                raise TypeError("decide returned None: it must return a list of AP numbers, or [] to give up")
            return {"serve": _aps(answer, count, "decide must return"), "line": self._line_returned()}
        except BaseException as error:
            return self._mistake(error)
        finally:
            sys.setprofile(None)
            with turn:
                is_open = False

    def _catch_frame(self, frame: types.FrameType, event: str, _: Any) -> None:
        # Once decide has returned, its frame still tells from which line.
        if event == "call" and frame.f_code.co_filename == self._path:
            self._frame = frame
            sys.setprofile(None)

    def _line_returned(self) -> int:
        code = getattr(self._globals.get("decide"), "__code__", None)
        return self._frame.f_lineno if self._frame else code.co_firstlineno if code else 0

    def _line_running(self) -> int:
        return next((line for f, line in traceback.walk_stack(sys._getframe()) if f.f_code.co_filename == self._path), 0)

    def _mistake(self, error: BaseException) -> Message:
        """Tells an error by the user's own file and line, with none of this module's frames."""
        lines = [line for f, line in traceback.walk_tb(error.__traceback__) if f.f_code.co_filename == self._path]
        line, text = lines[-1] if lines else self._line_returned(), str(error)
        if isinstance(error, SyntaxError) and error.filename == self._path:
            line, text = error.lineno or 0, error.msg
        elif isinstance(error, SystemExit):
            text = "the method must return its APs, and not exit"
        elif isinstance(error, EOFError):
            text = f"{text}: a method has no keyboard to read"
        elif isinstance(error, MemoryError):
            text = "the method ran out of memory"
        elif isinstance(error, ModuleNotFoundError) and sys.platform == "emscripten":
            text = f"the page has only Python's standard library. For {error.name}, run cellwake sweep --python FILE"
        where = f"{self._path}, line {line}" if line else self._path
        return {"error": f"{where}: {type(error).__name__}: {text[:2000]}".removesuffix(": "), "line": line}


def main(path: str) -> None:
    # The protocol gets its own descriptors, so that print, input and C libraries cannot disturb it.
    messages, answers = open(os.dup(0), encoding="utf-8"), open(os.dup(1), "w", encoding="utf-8")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout, sys.argv = sys.stderr, [path]
    os.environ["CELLWAKE_METHOD"] = os.path.abspath(path)
    # After the standard library, which a classmate's random.py must not hide, and before installed packages.
    installed = (i for i, entry in enumerate(sys.path) if entry.endswith(("site-packages", "dist-packages")))
    sys.path.insert(next(installed, len(sys.path)), os.path.dirname(os.path.abspath(path)))
    if files := os.environ.get("CELLWAKE_FILES"):
        sys.path.append(files)

    def ask(request: str) -> str:
        print(request, file=answers, flush=True)
        return messages.readline() or os._exit(0)

    with open(path, "rb") as file:
        method = Method(decode(file.read()), path)
    while opening := messages.readline():
        print(method.decide(opening, ask), file=answers, flush=True)
