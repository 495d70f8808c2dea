"""The pages' visitor, over real HTTP and with the headers that a proxy would add."""

from http.client import HTTPConnection
from http.cookies import SimpleCookie
from urllib.parse import urlencode, urljoin, urlsplit

from tests.operations.servers import DEADLINE_SECONDS, HOST
from tests.web.visitor import Visitor

HOST_NAME = "portal.example.org"


class Response:
    def __init__(self, answer, url):
        self.status_code, self.headers, self.content = answer.status, answer.headers, answer.read()
        self.request = {"PATH_INFO": url.path, "QUERY_STRING": url.query}

    def __getitem__(self, name):
        return self.headers[name]


class Client:
    def __init__(self, port):
        self.port, self.cookies = port, SimpleCookie()

    def get(self, path, data=None, follow=True):
        return self._ask("GET", f"{urlsplit(path).path}?{urlencode(data)}" if data else path)

    def post(self, path, data, follow=True):
        return self._ask("POST", path, urlencode(data))

    def _ask(self, method, path, body=None):
        url = urlsplit(path)
        headers = {
            "Host": HOST_NAME,
            "Origin": f"https://{HOST_NAME}",
            "X-Forwarded-Proto": "https",
            "X-Forwarded-For": HOST,
            "Content-Type": "application/x-www-form-urlencoded",
            "Cookie": "; ".join(f"{key}={each.coded_value}" for key, each in self.cookies.items()),
        }
        connection = HTTPConnection(HOST, self.port, timeout=DEADLINE_SECONDS)
        try:
            connection.request(method, f"{url.path}?{url.query}".rstrip("?"), body, headers)
            response = Response(connection.getresponse(), url)
        finally:
            connection.close()
        for cookie in response.headers.get_all("Set-Cookie", []):
            self.cookies.load(cookie)
        if response.status_code == 302:
            return self.get(urljoin(path, response["Location"]))
        return response


class Customer(Visitor):
    def __init__(self, port):
        self.client = Client(port)
