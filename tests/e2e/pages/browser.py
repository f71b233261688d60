"""Headless browsers with no network, for the tests of pages."""
import base64
import os
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import unquote, urlsplit

from selenium import webdriver
from selenium.webdriver import Keys

from long_jobs import wait_until

DESKTOP, PHONE = (1200, 800), (360, 640)
# Counts the pixels of a canvas that have the hue of a positive edge, and of a negative one.
EDGE_PIXELS = """
const canvas = arguments[0];
const {data} = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
const counts = [0, 0];
for (let i = 0; i < data.length; i += 4) {
  if (Math.abs(data[i] - data[i + 2]) > 60) ++counts[+(data[i] > data[i + 2])];
}
return counts;"""
# Firefox shows a driver's script the page's constants only through eval.
SETTLE = """const done = arguments[0];
(function check() {
  if (window.eval("pageState.pending === null") && !window.arranging?.offsetWidth) done();
  else setTimeout(check, 20);
})()"""
PAINT = "const view = window.eval('networkView'); view.paint();"


def start_chromium(folder):
    options = webdriver.ChromeOptions()
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
             "--disable-background-networking", "--disable-component-update", "--disable-sync"]
    for flag in flags + ["--no-sandbox"] * (os.geteuid() == 0):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    driver = webdriver.Chrome(service=service, options=options)
    driver.set_network_conditions(offline=True, latency=0, throughput=0)
    driver.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(folder)})
    return driver


def start_firefox(folder):
    options = webdriver.FirefoxOptions()
    for flag in ("--headless", "--offline"):
        options.add_argument(flag)
    switched_off = ["network.captive-portal-service.enabled", "network.connectivity-service.enabled",
                    "app.normandy.enabled", "nimbus.rollouts.enabled", "browser.download.alwaysOpenPanel"]
    for name, value in {**dict.fromkeys(switched_off, False), "network.dns.disabled": True,
                        "browser.download.folderList": 2, "browser.download.dir": str(folder),
                        "browser.download.viewableInternally.enabledTypes": ""}.items():
        options.set_preference(name, value)
    service = webdriver.firefox.service.Service(shutil.which("geckodriver"), log_path=str(folder / "log"))
    return webdriver.Firefox(service=service, options=options)


class Page:
    def __init__(self, name, folder):
        self.name, self.folder = name, folder
        self.driver = {"chromium": start_chromium, "firefox": start_firefox}[name](folder)
        self.driver.set_script_timeout(1200)
        self.driver.set_page_load_timeout(1200)
        self.run = self.driver.execute_script
        self.log_read = 0
        self.resize(*DESKTOP)

    def resize(self, width, height):
        """Firefox keeps its window somewhat wider than a phone."""
        if self.name == "firefox":
            self.driver.set_window_size(width, height + self.run("return outerHeight - innerHeight"))
        else:
            screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
            self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)

    @contextmanager
    def sized(self, width, height):
        self.resize(width, height)
        try:
            yield
        finally:
            self.resize(*DESKTOP)

    def script_errors(self):
        """Those since the last call."""
        if self.name == "chromium":
            return self.driver.get_log("browser")
        lines = (self.folder / "log").read_text().splitlines()
        new, self.log_read = lines[self.log_read:], len(lines)
        return [line for line in new if line.startswith("JavaScript error: file:")]

    def open(self, path, query=""):
        self.driver.get(path.as_uri() + query)
        assert not self.run("return performance.getEntriesByType('resource').map(entry => entry.name)"
                            ".filter(name => !name.startsWith('data:'))")
        self.settle()

    def settle(self):
        """Waits until the network is arranged and the address is written."""
        self.driver.execute_async_script(SETTLE)

    def reload(self):
        self.settle()
        self.driver.refresh()
        self.settle()

    def one(self, selector):
        return self.driver.find_element("css selector", selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(element => element.textContent)"
        return self.run(script, selector)

    def rows(self, table):
        """The texts of the cells of those rows that are displayed."""
        return self.run("return [...document.querySelectorAll(arguments[0] + ' tbody tr')]"
                        ".filter(row => row.offsetHeight > 0)"
                        ".map(row => [...row.cells].map(cell => cell.textContent))", table)

    def type(self, selector, text, enter=True):
        """Replaces a box's text at once, as pasting does."""
        self.run("const box = document.querySelector(arguments[0]); box.focus(); box.select();"
                 "document.execCommand('insertText', false, arguments[1])", selector, text)
        if enter:
            self.press(Keys.ENTER)

    def press(self, *keys):
        webdriver.ActionChains(self.driver).send_keys(*keys).perform()

    def choose(self, selector, text):
        place = self.texts(f"{selector} option").index(text)
        self.one(f"{selector} option:nth-child({place + 1})").click()

    def is_in_view(self, element):
        """Whether its middle is on the screen, under nothing else."""
        return self.run("const box = arguments[0].getBoundingClientRect();"
                        "return arguments[0].contains(document.elementFromPoint("
                        "box.x + box.width / 2, box.y + box.height / 2))", element)

    def printed(self):
        """The text of the page on paper."""
        pdf = base64.b64decode(self.driver.print_page())
        return subprocess.run(["pdftotext", "-layout", "-", "-"], input=pdf, capture_output=True,
                              check=True).stdout.decode()

    def saved(self, button, name):
        """Clicks a button, and returns the file that it saves."""
        path = self.folder / name
        path.unlink(missing_ok=True)
        self.one(button).click()
        wait_until(lambda: path.exists() and path.stat().st_size > 0)
        return path.read_bytes()

    def linked_files(self):
        """Their paths from the page's folder. It asserts that every link resolves."""
        folder = Path(unquote(urlsplit(self.driver.current_url).path)).parent
        links = set(self.run("return [...document.links].map(link => link.getAttribute('href'))"))
        ids = self.run("return [...document.querySelectorAll('[id]')].map(element => '#' + element.id)")
        files = {unquote(link) for link in links - set(ids)}
        assert len(ids) == len(set(ids)) and [name for name in files if not (folder / name).is_file()] == []
        return files

    def dots(self):
        """The places of the genes that the network page has in view."""
        return dict(self.run(PAINT + "return view.dots.map(dot => [dot.node.name, [dot.x, dot.y]])"))

    def labels(self):
        """The names that the network page writes on its canvas."""
        return self.run("const names = [];"
                        "network.getContext('2d').fillText = name => names.push(name);"
                        + PAINT + "return names")

    def edge_pixels(self, canvas=None):
        """By default, on the network page."""
        return self.run(("" if canvas else PAINT) + EDGE_PIXELS, self.one(canvas or "#network"))

    def assert_fits_its_width(self):
        assert self.run("return document.documentElement.scrollWidth <= document.documentElement.clientWidth")

    def assert_no_name_became_markup(self):
        assert not {"x", "mid"} & set(self.texts("b, u"))
        assert not any(self.texts("i"))
