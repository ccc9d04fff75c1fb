import shutil
import socket
import ssl
import subprocess
import zipfile
from pathlib import Path

import nltk
import pytest

from explorer import ExplorerError, load
from explorer.runtime.store import CACHE_VARIABLE
from explorer.treebank import download as module
from explorer.treebank.download import CRAFT, WSJ, cache_folder, download, find, nltk_data_path
from tests.support.mirror import Mirror
from tests.support.needs import lacking


@pytest.fixture(autouse=True)
def _own_folders(tmp_path, monkeypatch, mirror):
    monkeypatch.setenv(CACHE_VARIABLE, str(tmp_path / "cache"))
    monkeypatch.setenv(module.MIRROR_VARIABLE, mirror.url)
    monkeypatch.setattr(module, "nltk_data_path", lambda: [tmp_path / "nltk"])
    monkeypatch.setattr(module, "_PAUSES", (0, 0))


def test_a_download_reports_progress_and_is_cached(mirror):
    assert find(WSJ) is None
    assert not mirror.requests
    shares = []
    path = download(WSJ, lambda _, share: shares.append(share))
    assert len(set(shares)) > 10
    assert shares == sorted(shares)
    assert shares[-1] == 1
    assert len(load(path)) == 3914
    assert find(WSJ) == download(WSJ) == path
    assert mirror.requests == ["/wsj/treebank.zip"]


def test_an_interrupted_download_goes_on_where_it_stopped(mirror):
    def stop_half_way(_, share):
        if share > 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        download(CRAFT, stop_half_way)
    assert find(CRAFT) is None
    folder = download(CRAFT)
    assert find(CRAFT) == folder
    assert len(mirror.requests) == 97 + 1
    files = {f"/craft/{file.name}": file.read_bytes() for file in folder.iterdir()}
    assert files == {name: data for name, data in mirror.files.items() if "craft" in name}
    assert sum(map(len, files.values())) == CRAFT.size


def test_a_wrong_checksum_leaves_nothing_behind(mirror):
    mirror.files["/wsj/treebank.zip"] += b"!"
    with pytest.raises(ExplorerError, match=r"treebank\.zip has the wrong checksum"):
        download(WSJ)
    assert not list(cache_folder(WSJ).iterdir())


def test_a_damaged_cache_is_fetched_again():
    path = download(WSJ)
    path.write_bytes(b"damaged")
    assert find(WSJ) is None
    assert download(WSJ).stat().st_size == WSJ.size


def test_a_missing_file_and_no_connection_are_told_apart(mirror):
    mirror.files.clear()
    with pytest.raises(ExplorerError, match=r"answered 404 for treebank\.zip"):
        download(WSJ)
    mirror.close()
    with pytest.raises(ExplorerError, match="refused the connection"):
        download(WSJ)


def test_passing_faults_are_tried_again(mirror):
    mirror.mishaps = [503, "cut"]
    assert download(WSJ) == find(WSJ)
    assert len(mirror.requests) == 3


@pytest.mark.parametrize(
    ("mishap", "cause", "tries"),
    [("cut", "broke off", 3), (429, "answered 429", 3), (403, "403", 1), ("page", "a login", 1)],
)
def test_a_lasting_fault_is_named(mirror, mishap, cause, tries):
    mirror.mishaps = [mishap] * 9
    with pytest.raises(ExplorerError, match=cause):
        download(WSJ)
    assert len(mirror.requests) == tries


@pytest.mark.parametrize(
    ("error", "cause"), [(socket.gaierror, "you may be offline"), (TimeoutError, "was silent")]
)
def test_no_network_and_a_slow_one_are_told_apart(monkeypatch, error, cause):
    def fail(*_):
        raise error

    monkeypatch.setattr(socket, "getaddrinfo", fail)
    with pytest.raises(ExplorerError, match=cause):
        download(WSJ)


def test_a_bad_certificate_is_named_and_so_is_the_way_out(
    monkeypatch, tmp_path, wsj_zip, craft_zip
):
    if not shutil.which("openssl"):
        lacking("needs openssl")
    request = "openssl req -x509 -newkey rsa:2048 -nodes -keyout key -out certificate -subj /CN=x"
    call = [*request.split(), "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(call, cwd=tmp_path, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "certificate", tmp_path / "key")
    with Mirror(wsj_zip, craft_zip, tls) as secure:
        monkeypatch.setenv(module.MIRROR_VARIABLE, secure.url)
        with pytest.raises(ExplorerError, match=r"is not trusted \(self.signed.*REQUESTS_CA"):
            download(WSJ)
        monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "certificate"))
        assert download(WSJ) == find(WSJ)


def test_a_download_is_as_readable_as_any_new_file(tmp_path):
    (tmp_path / "any").touch()
    assert download(WSJ).stat().st_mode == (tmp_path / "any").stat().st_mode


def test_a_cache_that_cannot_be_written_is_named(tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    with pytest.raises(ExplorerError, match="cannot be written"):
        download(WSJ)


def test_a_copy_that_nltk_has_is_found(tmp_path, wsj_zip):
    corpora = tmp_path / "nltk" / "corpora"
    with zipfile.ZipFile(wsj_zip) as archive:
        archive.extractall(corpora)
    assert find(WSJ) == corpora / "treebank"
    (corpora / "treebank" / "combined" / "wsj_0001.mrg").unlink()
    assert find(WSJ) is None
    shutil.copy(wsj_zip, corpora / "treebank.zip")
    assert find(WSJ) == corpora / "treebank.zip"


def test_we_look_where_nltk_looks():
    assert nltk_data_path() == [Path(folder) for folder in nltk.data.path]
