"""uvicorn's HTTP protocol, mended for the callers that offer to upgrade to HTTP/2.

Java's HttpClient and ``curl --http2`` send ``Upgrade: h2c``. A server may ignore that, but
httptools stops at the end of such a request's headers, and uvicorn then loses its body.
"""

import httptools
from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol


class IgnoringUpgrades(HttpToolsProtocol):
    """A request that offers an upgrade is read again, without the offer."""

    def _should_upgrade(self) -> bool:
        return True  # so that the first reading starts no answer

    def data_received(self, data: bytes) -> None:
        self._unset_keepalive_if_required()
        while True:
            try:
                return self.parser.feed_data(data)
            except httptools.HttpParserError:
                return self.send_400_response("Invalid HTTP request received.")
            except httptools.HttpParserUpgrade as upgrade:
                if self.scope["method"] == "CONNECT":  # an upgrade by its nature
                    return self.send_400_response("This is no proxy.")
                data = self._head_without_offer() + data[upgrade.args[0] :]
                self.parser = httptools.HttpRequestParser(self)
                self.parser.set_dangerous_leniencies(lenient_data_after_close=True)  # as uvicorn

    def _head_without_offer(self) -> bytes:
        version = self.parser.get_http_version().encode()
        lines = [b"%s %s HTTP/%s" % (self.parser.get_method(), self.url, version)]
        lines += [b"%s: %s" % header for header in self.headers if header[0] != b"upgrade"]
        return b"\r\n".join([*lines, b"", b""])
