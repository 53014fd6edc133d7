"""Drives headless Chromium through Selenium, for the tests of our web pages.

    with Browser() as browser:
        browser.open(path.as_uri())
        browser.click("button")
        browser.wait_for("return document.title === 'Done'")

The programs are found on PATH, or named by the CHROMIUM and CHROMEDRIVER variables. Elements are named by CSS selector.
"""

import importlib.util
import os
import shutil
import sys
import time

if importlib.util.find_spec("selenium") is None:
    sys.path.append("/usr/lib/python3/dist-packages")  # Debian's package, for a Python that is not Debian's.

PATIENCE_SECONDS = 120

# WebDriver's codes for keys that are not characters.
ENTER, RIGHT = "\ue007", "\ue014"

CHROMIUM_FLAGS = [
    "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
    "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage", "--no-proxy-server",
    # A test has no business beyond this machine.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
]


def find_program(name):
    return shutil.which(os.environ.get(name.upper(), name))


def is_installed():
    """For unittest.skipUnless: some systems have no package of Chromium."""
    return all((find_program("chromium"), find_program("chromedriver"), importlib.util.find_spec("selenium")))


def poll(probe, subject):
    """The first true value that `probe` returns."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := probe()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"gave up waiting for {subject}")
        time.sleep(0.05)
    return value


class Browser:
    def __init__(self, width=1280, height=900):
        from selenium.webdriver import Chrome, ChromeOptions
        from selenium.webdriver.chrome.service import Service
        options = ChromeOptions()
        # With both programs named, Selenium does not go to download them.
        options.binary_location = find_program("chromium")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        # Chromium refuses to start as root with its sandbox.
        for flag in [*CHROMIUM_FLAGS, f"--window-size={width},{height}", *["--no-sandbox"] * (os.geteuid() == 0)]:
            options.add_argument(flag)
        self.driver = Chrome(options=options, service=Service(find_program("chromedriver")))
        self.open, self.run, self.close = self.driver.get, self.driver.execute_script, self.driver.quit

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def wait_for(self, script, *arguments):
        return poll(lambda: self.run(script, *arguments), script)

    def texts(self, selector):
        return self.run("return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector)

    def click(self, selector):
        self._find(selector).click()

    def type(self, selector, text):
        """Sends keys to an element. A file input takes a path."""
        self._find(selector).send_keys(text)

    def drag(self, selector, right, down):
        """Drags the mouse by so many pixels from an element's middle."""
        from selenium.webdriver import ActionChains
        ActionChains(self.driver, duration=0).drag_and_drop_by_offset(self._find(selector), right, down).perform()

    def errors(self):
        """Script errors and failed or refused requests since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser") if entry["level"] == "SEVERE"]

    def _find(self, selector):
        return self.driver.find_element("css selector", selector)
