"""Whom the server answers, how much, and for how long."""

import json
from pathlib import Path

import pytest

import brandt
from brandt.limits import MAX_SEARCH
from brandt_cli.editor import server

Z2 = "* | e a\ne | e a\na | a e\n"


def test_the_page_comes_with_a_strict_policy(site):
    status, body, headers = site.send("GET", "/")
    assert (status, body[:15]) == (200, b"<!doctype html>")
    policy = headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy


@pytest.mark.parametrize("host", ["example.invalid", "localhost.example.invalid", "127.0.0.1.example.invalid:80", ""])
@pytest.mark.parametrize(("method", "path"), [("GET", "/"), ("POST", "/start")])
def test_a_foreign_host_is_refused(site, host, method, path):
    assert site.send(method, path, "{}", {"Host": host})[0] == 403


@pytest.mark.parametrize("origin", ["http://example.invalid", "null", "http://127.0.0.1:1", "http://127.0.0.1"])
def test_a_foreign_origin_is_refused(site, origin):
    status, _, headers = site.send("POST", "/start", "{}", {"Origin": origin})
    assert status == 403
    assert "Access-Control-Allow-Origin" not in headers


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost"])
def test_its_own_origin_is_answered(site, name):
    host = f"{name}:{site.port}"
    assert site.send("POST", "/start", "{}", {"Host": host, "Origin": f"http://{host}"})[0] == 200


def test_a_form_cannot_ask(site):
    assert site.send("POST", "/start", "{}", {"Content-Type": "text/plain"})[0] == 415


def test_a_large_request_is_refused_before_it_is_sent(site):
    assert site.send("POST", "/read", None, {"Content-Length": str(server.MAX_BYTES + 1)})[0] == 413


def test_a_large_request_is_refused_when_it_gives_no_length(site, monkeypatch):
    monkeypatch.setattr(server, "MAX_BYTES", 100)
    chunks = b"c8\r\n" + b" " * 200 + b"\r\n0\r\n\r\n"
    assert site.send("POST", "/read", chunks, {"Transfer-Encoding": "chunked"})[0] == 413


def test_a_large_table_is_refused(site):
    n = MAX_SEARCH + 1
    text = json.dumps([[(x + y) % n for y in range(n)] for x in range(n)])
    assert "up to 256 elements, and this table has 257" in site.ask("read", 400, text=text)["error"]


@pytest.mark.parametrize("path", ["/server.py", "/../server.py", "/%2e%2e/server.py", "/page/main.js", "/start"])
def test_only_the_page_is_served(site, path):
    assert site.send("GET", path)[0] == 404


def test_no_file_is_read_by_its_name(site, tmp_path):
    (path := tmp_path / "private.txt").write_text(Z2)
    assert site.send("GET", path.as_posix())[0] == 404
    site.ask("read", 400, name=str(path))
    site.ask("read", 400, text=str(path))
    site.ask("check", 400, table=str(path), level="group")
    site.ask("write", 400, table=str(path), format="grid")
    for expression in (str(path), f"opposite({path})"):
        site.ask("make", 400, expression=expression, level="group")
    assert site.ask("make", expression="opposite(Z2)", level="group")["table"]
    assert brandt.make(f"opposite({path})").n == 2


@pytest.mark.parametrize("body", ["", "[]", "{", "[" * 100_000, b"\xff"], ids=range(5))
def test_a_request_is_one_object(site, body):
    assert site.send("POST", "/check", body)[0] == 400


@pytest.mark.parametrize(
    "fault",
    [
        {"elements": []},
        {"elements": ["e", "e"]},
        {"elements": ["e", 1]},
        {"product": [[0, 1]]},
        {"product": [[0, 1], [1]]},
        {"product": [[0, 1], [1, 2]]},
        {"product": [[0, 1], [1, None]]},
        {"source": None},
        {"units": [0, 0]},
        {"units": ["e"]},
    ],
)
def test_a_malformed_table_is_refused(site, fault):
    assert site.ask("check", table=site.table(Z2), level="group", quick=True)["holds"]
    assert site.ask("check", 400, table=site.table(Z2) | fault, level="group")["error"]


@pytest.mark.parametrize("asked", [{}, {"seconds": 10**6}])
def test_a_search_ends_at_the_time_limit_and_says_so(site, noise, monkeypatch, asked):
    monkeypatch.setattr(server, "MAX_SECONDS", 0.1)
    answer = site.ask("repair", table=site.table(noise), level="semigroup", **asked)
    assert answer["stopped"] == "timeout"
    assert "stopped by the time limit" in answer["summary"]


def test_a_check_ends_at_the_time_limit(site, monkeypatch):
    monkeypatch.setattr(server, "MAX_SECONDS", 0)
    assert site.ask("check", 503, table=site.table(Z2), level="group")["error"] == "stopped by the time limit"


def _begin(connection, route, table):
    question = json.dumps({"table": table, "level": "group", "limit": 1})
    connection.request("POST", f"/{route}", question, {"Content-Type": "application/json"})


@pytest.mark.parametrize("route", ["complete", "forced", "repair", "steps", "puzzle"])
def test_hanging_up_cancels_a_search(site, hold, route):
    search, table = hold(route), site.table(Z2)
    with site.connect() as connection:
        _begin(connection, route, table)
        assert search.began()
        assert site.ask("check", table=table, level="group")["holds"]
        assert not search.cancel.is_set()
    assert search.was_cancelled()


def test_ending_the_server_cancels_a_search(restart, hold):
    site, search = restart(brandt.make("Z2"), "z2.txt"), hold("complete")
    with site.connect() as connection:
        _begin(connection, "complete", site.table(Z2))
        assert search.began()
        restart(brandt.make("Z2"), "z2.txt")
        response = connection.getresponse()
        assert (response.status, json.load(response)) == (503, {"error": "the server was stopped"})


def test_the_page_makes_no_markup_from_text():
    scripts = [path.read_text("utf-8") for path in (Path(server.__file__).parent / "page").glob("*.js")]
    assert scripts
    assert not [word for word in ("innerHTML", "outerHTML", "insertAdjacentHTML") if word in "".join(scripts)]
