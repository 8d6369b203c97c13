"""A user of the site without a browser: cookies, forms and uploads over real HTTP."""

import html
import re
import secrets
import ssl
from dataclasses import dataclass
from email.message import Message
from functools import partial
from http.client import HTTPConnection, HTTPSConnection
from http.cookies import SimpleCookie
from urllib.parse import urlsplit

PASSWORD = "correct horse battery"
_TIMEOUT_SECONDS = 120


@dataclass(frozen=True)
class Reply:
    status: int
    path: str
    headers: Message
    content: bytes

    @property
    def text(self) -> str:
        return html.unescape(self.content.decode())

    def find(self, pattern: str) -> str:
        match = re.search(pattern, self.text)
        assert match, f"{pattern} is not in {self.path} ({self.status}):\n{self.text}"
        return match[1]


class Client:
    def __init__(
        self,
        url: str,
        headers: dict[str, str] | None = None,
        tls: ssl.SSLContext | None = None,
        timeout: float = _TIMEOUT_SECONDS,
    ) -> None:
        self._timeout = timeout
        self.address = urlsplit(url).netloc
        self._connect = partial(HTTPSConnection, context=tls) if tls else partial(HTTPConnection)
        self.headers = headers or {}
        self.cookies = SimpleCookie()

    def request(self, method: str, path: str, body: bytes = b"", headers: dict[str, str] | None = None) -> Reply:
        cookies = "; ".join(f"{name}={cookie.coded_value}" for name, cookie in self.cookies.items() if cookie.value)
        connection = self._connect(self.address, timeout=self._timeout)
        try:
            connection.request(method, path, body, {"Cookie": cookies, **self.headers, **(headers or {})})
            response = connection.getresponse()
            for cookie in response.headers.get_all("Set-Cookie", []):
                self.cookies.load(cookie)
            return Reply(response.status, path, response.headers, response.read())
        finally:
            connection.close()

    def _follow(self, reply: Reply) -> Reply:
        return self.get(reply.headers["Location"].partition("#")[0]) if reply.status == 302 else reply

    def get(self, path: str) -> Reply:
        return self._follow(self.request("GET", path))

    def post(self, path: str, fields: dict[str, object] | None = None, file: bytes | None = None) -> Reply:
        boundary = secrets.token_hex(16)
        values = {"csrfmiddlewaretoken": self.cookies["csrftoken"].value, **(fields or {})}
        parts = [(f'name="{name}"', str(value).encode()) for name, value in values.items()]
        if file is not None:
            parts.append(('name="file"; filename="courses.csv"', file))
        body = b"".join(
            f"--{boundary}\r\nContent-Disposition: form-data; {names}\r\n\r\n".encode() + content + b"\r\n"
            for names, content in parts
        )
        headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
        return self._follow(self.request("POST", path, body + f"--{boundary}--\r\n".encode(), headers))

    def create_administrator(self, setup_path: str) -> Reply:
        self.get(setup_path)
        return self.post(setup_path, {"username": "admin", "password1": PASSWORD, "password2": PASSWORD})

    def log_in(self, username: str = "admin") -> Reply:
        self.get("/login/")
        return self.post("/login/", {"username": username, "password": PASSWORD})

    def start_upload(self, name: str, courses: bytes) -> Reply:
        """Returns the review page."""
        settings: dict[str, object] = {"name": name, "full_term_sessions": 16, "default_overhead": 0, "fixed_cost": 0}
        return self.post("/upload/", settings, courses)

    def confirm_upload(self, review: Reply) -> Reply:
        token = review.find(r'name="review_token" value="(\w+)"')
        return self.post(review.path.replace("/review/", "/confirm/"), {"review_token": token})

    def upload(self, name: str, courses: bytes) -> str:
        """Returns the new semester's path."""
        return self.confirm_upload(self.start_upload(name, courses)).path
