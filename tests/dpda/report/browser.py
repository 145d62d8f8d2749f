"""Headless Chromium, kept from reaching anything but loopback."""

import contextlib
import json
from collections.abc import Callable, Iterator
from typing import TypeVar

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.remote.webelement import WebElement
from selenium.webdriver.support.wait import WebDriverWait

from tests.needs import require_program

T = TypeVar("T")

PATIENCE = 90  # seconds
SWITCHES = (
    "--headless=new",
    "--no-sandbox",  # which root cannot have
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-extensions",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--window-size=1400,1600",
)


class Browser:
    def __init__(self, driver: webdriver.Chrome) -> None:
        self.driver = driver

    def open(self, url: str) -> None:
        """Load a page and wait until it is drawn. The logs then hold only what it did."""
        self.leave()
        self.driver.get(url)
        self.until(lambda: self.all("body[data-drawn]"))

    def leave(self) -> None:
        self.driver.get("about:blank")
        self.console_errors()
        self.requests()

    def until(self, condition: Callable[[], T]) -> T:
        return WebDriverWait(self.driver, PATIENCE, 0.05).until(lambda _: condition())

    def one(self, selector: str) -> WebElement:
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def all(self, selector: str) -> list[WebElement]:
        return self.driver.find_elements(By.CSS_SELECTOR, selector)

    def each(self, selector: str, expression: str) -> list:
        """A JavaScript expression of each element `e`, all read in one instant of a live page."""
        script = f"return [...document.querySelectorAll(arguments[0])].map((e) => {expression})"
        return self.driver.execute_script(script, selector)

    def texts(self, selector: str) -> list[str]:
        return self.each(selector, "e.textContent")

    def hover(self, element: WebElement) -> None:
        webdriver.ActionChains(self.driver, duration=0).move_to_element(element).perform()

    def lit_hops(self) -> set[tuple[str, str]]:
        return set(map(tuple, self.each("#topology .lit", "[e.dataset.from, e.dataset.to]")))

    def console_errors(self) -> list[str]:
        """Since the last call. A request or script that the page's policy refuses is one."""
        entries = self.driver.get_log("browser")
        return [entry["message"] for entry in entries if entry["level"] in ("SEVERE", "WARNING")]

    def requests(self) -> set[str]:
        """Every address asked for since the last call, but for inline data."""
        events = (
            json.loads(entry["message"])["message"] for entry in self.driver.get_log("performance")
        )
        sent = (event for event in events if event["method"] == "Network.requestWillBeSent")
        urls = {event["params"]["request"]["url"] for event in sent}
        return {url for url in urls if not url.startswith("data:")}


@contextlib.contextmanager
def open_browser() -> Iterator[Browser]:
    binary = require_program("chromium", "chromium")
    driver_path = require_program("chromedriver", "chromium-driver")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    for switch in SWITCHES:
        options.add_argument(switch)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("no_proxy", "localhost,127.0.0.1")
        # Given the driver's path, Selenium does not run its downloader.
        driver = webdriver.Chrome(options, webdriver.ChromeService(driver_path))
    with driver:
        yield Browser(driver)
