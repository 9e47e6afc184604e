"""HTTP: who may ask, how much, and for how long. The routes are private to the page."""

from __future__ import annotations

import asyncio
import json
import re
import socket
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import uvicorn
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from brandt import BrandtError, InputError, Run, Stopped, __version__
from brandt.errors import called_by_command
from brandt.formats.reading import READERS
from brandt.formats.writing import SUFFIXES
from brandt.levels import GOALS
from brandt.limits import MAX_SEARCH
from brandt.named_laws import NAMED_LAWS
from brandt_cli.editor import answers, files
from brandt_cli.editor.wire import Json, Limits, optional
from brandt_cli.editor.words import control_for, worded

MAX_BYTES = 8_000_000
MAX_SECONDS = 120
THREADS = 4
"""For a page's verdict, its search, its file, and a check that is no longer wanted. Further requests wait."""

Route = Callable[[Json, Limits], Json]

_LOCAL = re.compile(r"(127\.0\.0\.1|localhost)(:\d+)?")  # any port, since ssh may forward another
_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class _Refused(Exception):
    def __init__(self, status: int, cause: str) -> None:
        self.status, self.cause = status, cause


class Editor:
    """The ASGI application. It reads its page and the examples when it is made, and no file after that."""

    def __init__(self, file: Json | None, asked: Json | None = None) -> None:
        """`file` is what `files.opened` made of the command's file. `asked` has its `level` and `laws`, if given."""
        start = {
            "file": file,
            "asked": asked or {},
            "examples": files.examples(),
            "levels": list(GOALS),
            "goals": {
                level: {"oneUnit": goal.one_unit, "identities": goal.has_identities, "inverses": goal.has_inverses}
                for level, goal in GOALS.items()
            },
            "namedLaws": NAMED_LAWS,
            "readers": READERS,
            "writers": SUFFIXES,
            "largest": MAX_SEARCH,
            "version": __version__,
            "bytes": MAX_BYTES,
        }
        self.routes: dict[str, Route] = {
            "/start": lambda *_: start,
            "/read": lambda request, _: files.read(request),
            "/write": lambda request, _: files.write(request),
            "/outline": answers.outline,
            "/check": answers.check,
            "/complete": answers.complete,
            "/forced": answers.forced,
            "/repair": answers.repair,
            "/hint": answers.hint,
            "/steps": answers.steps,
            "/answer-sheet": answers.answer_sheet,
            "/certificate": answers.certificate,
            "/laws": answers.laws,
            "/make": answers.make,
            "/puzzle": answers.puzzle,
        }
        self.assets = {
            f"/{path.name}".removesuffix("index.html"): (path.read_bytes(), _TYPES[path.suffix])
            for path in (Path(__file__).parent / "page").iterdir()
            if path.suffix in _TYPES
        }
        self.threads = ThreadPoolExecutor(THREADS, "solver")
        self.cancels: set[threading.Event] = set()
        """One for each request that is being worked on, or waits."""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            response = await self._respond(Request(scope, receive))
        except ClientDisconnect:
            return
        except _Refused as refusal:
            response = _error(refusal.status, refusal.cause)
        except BrandtError as error:
            status = 400 if isinstance(error, InputError) else 503 if isinstance(error, Stopped) else 500
            response = _error(status, worded(error))
        response.headers.update(_HEADERS)
        await response(scope, receive, send)

    async def _respond(self, request: Request) -> Response:
        host, path = request.headers.get("host", ""), request.scope["path"]
        own = f"http://{host}"
        if not _LOCAL.fullmatch(host) or request.headers.get("origin", own) != own:
            raise _Refused(403, "the editor answers only its own page, at 127.0.0.1 or localhost")
        if request.method == "GET" and path in self.assets:
            content, kind = self.assets[path]
            return Response(content, media_type=kind)
        if request.method == "POST" and path in self.routes:
            answer = await self._work(self.routes[path], await _question(request), request.receive)
            return Response(answer, media_type="application/json")
        raise _Refused(404, "there is no such page")

    async def _work(self, route: Route, question: Json, receive: Receive) -> str:
        """Answer in a thread. The page cancels by hanging up, which stops the work or takes it off the queue."""
        seconds = min(optional(question, "seconds", int) or MAX_SECONDS, MAX_SECONDS)
        self.cancels.add(cancel := threading.Event())
        limits = Limits(timeout=seconds, run=Run(cancel=cancel))
        work = self.threads.submit(_answer, route, question, limits)
        answer = asyncio.wrap_future(work)
        hang_up = asyncio.ensure_future(receive())
        try:
            await asyncio.wait((answer, hang_up), return_when=asyncio.FIRST_COMPLETED)
            if not answer.done():
                raise ClientDisconnect
            text = answer.result()
            if cancel.is_set():
                raise _Refused(503, "the server was stopped")
            return text
        finally:
            answer.cancel()
            hang_up.cancel()
            cancel.set()
            self.cancels.discard(cancel)


def _answer(route: Route, question: Json, limits: Limits) -> str:
    """The route's answer, whose `notes` gain what the library remarked on the way."""
    notes: list[str] = []
    with called_by_command(notes.append, control_for):
        answer = route(question, limits)
    notes = [*dict.fromkeys(map(worded, [*answer.get("notes", ()), *notes]))]
    return json.dumps(answer | {"notes": notes}, separators=(",", ":"))


async def _question(request: Request) -> Json:
    # A page elsewhere cannot send this type without asking first, and is never told yes.
    if request.headers.get("content-type") != "application/json":
        raise _Refused(415, "a request is application/json")
    too_large = _Refused(413, f"a request has at most {MAX_BYTES:,} bytes")
    if int(request.headers.get("content-length", 0)) > MAX_BYTES:
        raise too_large
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_BYTES:
            raise too_large
    with suppress(ValueError, RecursionError):
        if isinstance(question := json.loads(body), dict):
            return question
    raise _Refused(400, "a request is one JSON object")


def _error(status: int, cause: str) -> Response:
    return Response(json.dumps({"error": cause}), status, media_type="application/json")


class Server(uvicorn.Server):
    """Says when it is ready, and stops the searches when it is told to end."""

    def __init__(self, editor: Editor, ready: Callable[[], None]) -> None:
        config = uvicorn.Config(
            editor, lifespan="off", ws="none", proxy_headers=False, log_config=None, timeout_graceful_shutdown=5
        )
        super().__init__(config)
        self.editor, self.ready = editor, ready

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        # Otherwise a small answer waits for the browser to acknowledge its headers, some 40 ms.
        for listener in sockets or ():
            listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        await super().startup(sockets)
        self.ready()

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        for cancel in self.editor.cancels:
            cancel.set()
        await super().shutdown(sockets)
        self.editor.threads.shutdown(wait=False, cancel_futures=True)


def run(listener: socket.socket, editor: Editor, ready: Callable[[], None]) -> None:
    with suppress(KeyboardInterrupt):
        Server(editor, ready).run([listener])
