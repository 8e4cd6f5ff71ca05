import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest
from program import ORCHARD, TEMPERATURES, generate, run, write
from selenium import webdriver
from selenium.webdriver.common.keys import Keys


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in (
        "--headless",
        "--no-sandbox",
        "--disable-dev-shm-usage",
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND",
    ):
        options.add_argument(flag)
    options.add_experimental_option("mobileEmulation", {"deviceMetrics": {"width": 375, "height": 700}})
    with webdriver.Chrome(options, webdriver.ChromeService(shutil.which("chromedriver"))) as driver:
        yield driver


def open_report(browser, *arguments):
    run("report", *arguments, "-o page.html --time-limit 2", code=None)
    browser.get(Path("page.html").resolve().as_uri())
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 375


def test_the_page_answers_and_replays_by_keyboard(browser):
    open_report(browser, *ORCHARD, "--inputs", TEMPERATURES)
    assert "tolerates 2 faulty links" in browser.find_element("tag name", "h1").text
    before = browser.find_element("css selector", "#replay circle").get_attribute("fill")
    browser.find_element("id", "round").send_keys(Keys.ARROW_RIGHT * 4)
    assert "After round 5" in browser.find_element("id", "status").text
    assert len(browser.find_elements("css selector", "#status li")) == 2
    assert browser.find_element("id", "lies").get_attribute("d").count("L") == 2
    assert browser.find_element("css selector", "#replay circle").get_attribute("fill") != before


def test_names_are_always_text(browser):
    names = ["</script><i id=made>", "<img id=made src=x>", "{{script}}", "\"'&amp;"]
    links = [{"source": a, "target": b} for a in names for b in names if a != b]
    network = write("n.json", json.dumps({"nodes": names, "links": links}))
    open_report(browser, network)
    assert browser.find_elements("id", "made") == []
    assert all(name in browser.find_element("tag name", "main").text for name in names)
    run("check", network, "--plot figure.svg")
    assert {title.text for title in ElementTree.parse("figure.svg").findall(".//{*}title")} == set(names)


def test_a_large_network_is_summarised(browser):
    open_report(browser, generate("geometric -n 20000 --radius 0.02", "large.gml"), "-f 1")
    assert Path("page.html").stat().st_size < 5_000_000
    assert "Only 2,000 of 20,000 nodes" in browser.find_element("tag name", "figcaption").text


@pytest.mark.parametrize("options", ["", "--adversary extreme", "--rounds 0"])
def test_plots_are_valid_svg(options):
    run("simulate", *ORCHARD, "-f 2 --plot run.svg", options, code=None)
    paths = [path.get("d") for path in ElementTree.parse("run.svg").findall(".//{*}path")]
    assert len(paths) > 48 and not any("nan" in path or "inf" in path for path in paths)
