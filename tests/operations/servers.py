"""A mail server and a broker on the loopback address that a test may stop or spoil."""

import asyncio
import socket
import subprocess
import time
from contextlib import contextmanager, suppress
from email import message_from_bytes, policy

import redis
from aiosmtpd.controller import Controller

HOST = "127.0.0.1"
# Only ever reached by a test that fails, so it may be ample for a busy machine.
DEADLINE_SECONDS = 240


def until(condition):
    deadline = time.monotonic() + DEADLINE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < deadline, "what the test waits for does not happen"
        time.sleep(0.02)
    return found


def free_port():
    with socket.create_server((HOST, 0)) as listener:
        return listener.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex((HOST, port)) == 0


@contextmanager
def silent_port(port=0):
    """Takes connections, and never says a word."""
    with socket.create_server((HOST, port), backlog=100) as listener:
        yield listener.getsockname()[1]


class MailServer:
    def __init__(self):
        self.port, self.controller = free_port(), None
        self.received, self.refused = [], set()
        self.confirms_after = 0
        self.withholds = lambda mail: False  # the confirmation, for as long as this is true

    def start(self):
        self.controller = Controller(self, HOST, self.port, server_hostname=HOST, ready_timeout=60)
        self.controller.start()

    def stop(self):
        if self.controller:
            self.controller.stop()
        self.controller = None

    def to(self, address):
        return [mail for mail in self.received if mail["To"] == address]

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.refused:
            return "550 no such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        mail = message_from_bytes(envelope.content, policy=policy.default)
        self.received.append(mail)
        await asyncio.sleep(self.confirms_after)
        while self.withholds(mail):
            await asyncio.sleep(0.02)
        return "250 OK"


class Redis:
    def __init__(self, folder):
        self.folder, self.port, self.process = folder, free_port(), None
        self.url = f"redis://{HOST}:{self.port}/0"
        self.client = redis.Redis.from_url(self.url)

    def start(self):
        options = ["--bind", HOST, "--port", str(self.port), "--save", "", "--dir", self.folder]
        self.process = subprocess.Popen(["redis-server", *options], stdout=subprocess.DEVNULL)
        until(lambda: is_listening(self.port))

    def kill(self):
        self.client.close()
        with suppress(ProcessLookupError):
            self.process.kill()
        self.process.wait()
