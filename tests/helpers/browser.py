"""Drives headless Chromium through the WebDriver protocol, for the tests of our web pages.

    with Browser() as browser:
        browser.open(path.as_uri())
        browser.click("button")
        browser.wait_for("return document.title === 'Done'")

The programs are found on PATH, or named by the CHROMIUM and CHROMEDRIVER variables. Elements are named by CSS selector.
"""

import http.client
import json
import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

ELEMENT_KEY = "element-6066-11e4-a52e-4f735466cecf"
PATIENCE_SECONDS = 120

# WebDriver's codes for keys that are not characters.
ENTER, RIGHT = "\ue007", "\ue014"

CHROMIUM_FLAGS = [
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--no-proxy-server",
    # A test has no business beyond this machine.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
]


class BrowserError(Exception):
    pass


def is_installed():
    """For unittest.skipUnless: some systems have no package of Chromium."""
    return all(shutil.which(os.environ.get(name.upper(), name)) for name in ("chromium", "chromedriver"))


def find_program(name):
    variable = name.upper()
    path = shutil.which(os.environ.get(variable, name))
    if path is None:
        raise BrowserError(f"{name} was not found: install it, or name it in {variable}")
    return path


def poll(probe, subject):
    """The first true value that `probe` returns."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := probe()):
        if time.monotonic() > deadline:
            raise BrowserError(f"gave up waiting for {subject}")
        time.sleep(0.05)
    return value


class Browser:
    def __init__(self, width=1280, height=900):
        chromium, driver = find_program("chromium"), find_program("chromedriver")
        self._folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self._session = None
        log = Path(self._folder.name, "driver.log")
        with log.open("wb") as output:
            self._driver = subprocess.Popen([driver, "--port=0"], stdout=output, stderr=output, start_new_session=True)
        try:
            self._port = poll(lambda: self._announced_port(log), "chromedriver to start")
            self._start_session(chromium, width, height)
        except BaseException:
            self.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        try:
            if self._session:
                self._request("DELETE", self._session)
        finally:
            if self._driver.poll() is None:
                os.killpg(self._driver.pid, signal.SIGKILL)
            self._driver.wait()
            self._folder.cleanup()

    def command(self, method, route, body=None):
        """Any WebDriver command of the session, such as command("GET", "title")."""
        return self._request(method, f"{self._session}/{route}", body)

    def open(self, url):
        self.command("POST", "url", {"url": url})

    def run(self, script, *arguments):
        """What a function with this body returns in the page. A promise is awaited."""
        return self.command("POST", "execute/sync", {"script": script, "args": arguments})

    def wait_for(self, script, *arguments):
        return poll(lambda: self.run(script, *arguments), script)

    def texts(self, selector):
        return self.run("return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def click(self, selector):
        self.command("POST", f"element/{self._find(selector)[ELEMENT_KEY]}/click", {})

    def type(self, selector, text):
        """Sends keys to an element. A file input takes a path."""
        self.command("POST", f"element/{self._find(selector)[ELEMENT_KEY]}/value", {"text": text})

    def drag(self, selector, right, down):
        """Drags the mouse by so many pixels from an element's middle."""
        steps = [{"type": "pointerMove", "origin": self._find(selector), "x": 0, "y": 0},
                 {"type": "pointerDown", "button": 0},
                 {"type": "pointerMove", "origin": "pointer", "x": right, "y": down},
                 {"type": "pointerUp", "button": 0}]
        self.command("POST", "actions", {"actions": [{"type": "pointer", "id": "mouse", "actions": steps}]})

    def errors(self):
        """Script errors and failed or refused requests since the last call."""
        entries = self.command("POST", "se/log", {"type": "browser"})
        return [entry["message"] for entry in entries if entry["level"] == "SEVERE"]

    def _announced_port(self, log):
        text = log.read_text(errors="replace")
        if self._driver.poll() is not None:
            raise BrowserError(f"chromedriver ended: {text}")
        match = re.search(r"started successfully on port (\d+)\.", text)
        return match and int(match[1])

    def _start_session(self, chromium, width, height):
        flags = [*CHROMIUM_FLAGS, f"--window-size={width},{height}", f"--user-data-dir={self._folder.name}/profile"]
        if os.geteuid() == 0:
            flags.append("--no-sandbox")  # Chromium refuses to start as root without it.
        wanted = {"goog:chromeOptions": {"binary": chromium, "args": flags}, "goog:loggingPrefs": {"browser": "ALL"}}
        answer = self._request("POST", "/session", {"capabilities": {"alwaysMatch": wanted}})
        self._session = f"/session/{answer['sessionId']}"

    def _find(self, selector):
        return self.command("POST", "element", {"using": "css selector", "value": selector})

    def _request(self, method, route, body=None):
        connection = http.client.HTTPConnection("127.0.0.1", self._port, timeout=PATIENCE_SECONDS)
        try:
            connection.request(method, route, None if body is None else json.dumps(body).encode())
            response = connection.getresponse()
            value = json.load(response)["value"]
        finally:
            connection.close()
        if response.status != 200:
            raise BrowserError(f"{method} {route}: {value['message']}")
        return value
