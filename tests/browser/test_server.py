"""Whom the real server answers, and what it holds."""

import http.client
import re

import pytest
from playwright.sync_api import expect

from explorer.app.server import configuration
from explorer.treebank.files import MAX_BYTES
from tests.support.server import running_app

CARELESS = """
[server]
enableCORS = false
enableXsrfProtection = false
baseUrlPath = "elsewhere"
allowedHosts = ["*"]
corsAllowedOrigins = ["http://other.example"]
"""
HANDSHAKE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
}


def ask(server, path, method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=60)
    try:
        connection.request(method, path, headers=headers)
        answer = connection.getresponse()
        return answer.status, answer.read().decode() if answer.status == 200 else ""
    finally:
        connection.close()


def test_a_users_own_configuration_opens_no_door(tmp_path):
    (tmp_path / ".streamlit").mkdir()
    (tmp_path / ".streamlit/config.toml").write_text(CARELESS)
    with running_app(tmp_path, "--allow-host", "class.example") as server:
        for host, origin, status in (
            ("localhost", "localhost", 101),
            ("class.example", "class.example", 101),
            ("rebound.example", "rebound.example", 403),
            ("localhost", "other.example", 403),
        ):
            headers = {**HANDSHAKE, "Host": host, "Origin": f"http://{origin}"}
            assert ask(server, "/_stcore/stream", **headers)[0] == status, (host, origin)
        assert ask(server, "/_stcore/upload_file/a/b", "PUT")[0] == 403


@pytest.mark.parametrize(
    ("host", "is_guarded"),
    [("127.0.0.2", True), ("::1", True), ("localhost", True), ("0.0.0.0", False), ("lab", False)],
)
def test_only_loopback_is_kept_to_its_own_names(host, is_guarded):
    assert (host in configuration(host, 1)["server.allowedHosts"]) is is_guarded


def test_an_upload_is_held_once_and_its_limit_is_the_manuals(visit, tmp_path):
    with running_app(tmp_path) as server:
        user = visit("data", server)
        expect(user.main).to_contain_text(f"{MAX_BYTES // 2**20}MB per file")
        user.upload({"name": "a.mrg", "mimeType": "text/plain", "buffer": b"(S (N owls))"})
        expect(user.alert).to_contain_text("Loaded 1 tree")
        status, metrics = ask(server, "/_stcore/metrics")
        assert re.search("cache_memory_bytes.*st_session_state", metrics), (status, metrics)
        assert "UploadedFileManager" not in metrics
