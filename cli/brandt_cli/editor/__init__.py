"""The grid editor: a page in the browser, and the local server that puts its questions to the library.

`server` speaks HTTP. `answers` and `files` hold what its routes do. `wire` says how tables travel, and `words` fits
the library's sentences to the page. `page/` is served as it stands, and its `main.js` names the parts.
"""

from __future__ import annotations

import os
import socket
import threading
import webbrowser

from brandt import InputError
from brandt_cli import console
from brandt_cli.editor import server
from brandt_cli.editor.wire import Json

DEFAULT_PORT = 8427
"""A browser keeps work by address, so the address stays the same where it can."""


def serve(file: Json | None, asked: Json, port: int | None, open_browser: bool) -> None:
    """Print the page's address, and serve it until Ctrl-C. `file` and `asked` are as for `server.Editor`.

    Port 0 is any free one. None is DEFAULT_PORT, or a free one if that is taken.
    """
    with _listening(port) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/"

        def announce() -> None:
            print(address, flush=True)
            if open_browser:  # a browser in the terminal does not return until it is closed
                threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

        server.run(listener, server.Editor(file, asked), announce)


def _listening(port: int | None) -> socket.socket:
    if port is not None and not 0 <= port <= 65535:
        raise InputError(f"a port is a number from 0 to 65535, and not {port}")
    try:
        return socket.create_server(("127.0.0.1", DEFAULT_PORT if port is None else port))
    except OSError as error:
        if port is not None:
            cause = os.strerror(error.errno).lower() if error.errno else error
            raise InputError(f"cannot listen on port {port}: {cause}; --port 0 picks a free one") from None
    console.note(f"port {DEFAULT_PORT} is taken, so this editor has another; a browser keeps each port's tables apart")
    return _listening(0)
