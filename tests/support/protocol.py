"""A visitor with no browser, who speaks Streamlit's protocol to a server on loopback."""

from contextlib import asynccontextmanager
from types import SimpleNamespace

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.asyncio.client import connect


@asynccontextmanager
async def connected(port):
    url = f"ws://127.0.0.1:{port}/_stcore/stream"
    options = {"proxy": None, "max_size": None, "ping_interval": None, "open_timeout": 120}
    async with connect(url, subprotocols=["streamlit"], **options) as socket:
        yield Visitor(socket)


class Visitor:
    def __init__(self, socket):
        self._socket, self._page, self._query, self._buttons = socket, "", "", []

    async def open(self, page, query=""):
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = page, query
        return await self._view(request)

    async def click(self, key):
        request = BackMsg()
        state = request.rerun_script
        state.page_script_hash, state.query_string = self._page, self._query
        [button] = {found for found in self._buttons if found.endswith(f"-{key}")}
        state.widget_states.widgets.add(id=button, trigger_value=True)
        return await self._view(request)

    async def _view(self, request):
        await self._socket.send(request.SerializeToString())
        elements = []
        while True:
            message = ForwardMsg.FromString(await self._socket.recv())
            kind = message.WhichOneof("type")
            if kind == "new_session":
                elements = []
            elif kind == "navigation":
                self._page = message.navigation.page_script_hash
            elif kind == "page_info_changed":
                self._query = message.page_info_changed.query_string
            elif kind == "delta" and message.delta.HasField("new_element"):
                elements.append(message.delta.new_element)
            elif kind == "script_finished" and message.script_finished != _RERUN:
                return self._read(elements)

    def _read(self, elements):
        buttons = [one.button for one in elements if one.HasField("button")]
        self._buttons = [button.id for button in buttons]
        texts = [one.html.body for one in elements if one.HasField("html")]
        faults = [one.exception.message for one in elements if one.HasField("exception")]
        return SimpleNamespace(
            address=self._query,
            text=" ".join(texts),
            faults=faults + [text for text in texts if '"te-alert te-error"' in text],
            is_waiting=any(button.label in ("Compute", "Stop") for button in buttons)
            or any('"te-number">…' in text for text in texts),
        )


_RERUN = ForwardMsg.FINISHED_EARLY_FOR_RERUN
