"""A server on loopback that stands in for the public treebanks' host."""

import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import PurePosixPath


class Mirror:
    def __init__(self, wsj_zip, craft_zip, tls=None):
        self.files = {"/wsj/treebank.zip": wsj_zip.read_bytes()}
        with zipfile.ZipFile(craft_zip) as craft:
            for name in craft.namelist():
                self.files[f"/craft/{PurePosixPath(name).name}"] = craft.read(name)
        self.requests = []
        self.hangs_up = False
        self.mishaps = []
        """What goes wrong with the next requests: a status, `cut` or `page`."""
        mirror = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                mirror.requests.append(self.path)
                if mirror.hangs_up:
                    return
                mishap = mirror.mishaps.pop(0) if mirror.mishaps else None
                if isinstance(mishap, int) or self.path not in mirror.files:
                    self.send_error(mishap or 404)
                    return
                content = b"<p>Log in" if mishap == "page" else mirror.files[self.path]
                self.send_response(200)
                self.send_header("Content-Length", str(len(content)))
                self.send_header("Content-Type", "text/html" if mishap == "page" else "text/plain")
                self.end_headers()
                self.wfile.write(content[:100] if mishap == "cut" else content)

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self._server.shutdown()
        self._server.server_close()
