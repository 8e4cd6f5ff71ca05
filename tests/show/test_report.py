import csv
import io
import itertools
import json
from pathlib import Path
from urllib.parse import unquote
from xml.etree import ElementTree

import iabc
import pytest
from program import ORCHARD, ROOT, TEMPERATURES, answer, generate, run, shared, wait_until, write
from selenium.webdriver.common.keys import Keys

WEAK_ORCHARD = [ORCHARD[0], "--radius 25"]
PATROL = [ROOT / "examples" / "patrol.csv", "--radius 47 --time time"]


def open_report(browser, *arguments, code=0, limit=4):
    found = answer("report", *arguments, f"-o page.html --time-limit {limit}", code=code)
    browser.get(Path("page.html").resolve().as_uri())
    assert browser.get_log("browser") == []
    assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 375
    assert Path("page.html").stat().st_size < 5_000_000
    return found


def part(browser, selector):
    return browser.find_element("css selector", selector)


def parts(browser, selector):
    return browser.find_elements("css selector", selector)


def saved(browser, name):
    link = part(browser, f"a[download='{name}.csv']").get_attribute("href")
    return list(csv.DictReader(io.StringIO(unquote(link.partition(",")[2], "utf-8-sig"))))


def boxes(browser, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map((each) => each.getBBox())"
    return browser.execute_script(script, selector)


def test_a_yes_says_nothing_to_the_contrary(browser):
    added = answer("harden", *WEAK_ORCHARD, "-f 2 --max-distance 45 --time-limit 1 -o slow.graphml")["added"]
    found = open_report(browser, "slow.graphml -f 2 --inputs", TEMPERATURES)
    assert part(browser, "h1").text.startswith("Yes")
    shown = part(browser, "main").text
    assert "the nodes agree within" in shown and found["run"]["agreed"]
    assert not any(words in shown for words in ("No agreement", "Add ", "left group"))
    assert part(browser, "main > :last-child").get_attribute("outerHTML").startswith('<details id="margin">')
    assert f"Added link ({len(added)})" in shown
    assert [[row["from"], row["to"]] for row in saved(browser, "added-links")] == added
    fatal = iabc.single_losses("slow.graphml", 2).fatal
    assert fatal and [row["node"] for row in saved(browser, "losses")] == fatal
    figures = [int(figure.text.strip("+").replace(",", "")) for figure in parts(browser, ".figures strong")]
    assert figures[::2] == [2, len(fatal)] and figures[1] >= found["rounds"]["worst_seen"]
    assert part(browser, "#map-first .canvas").location["y"] < 600


def test_the_pages_own_cap_is_not_blamed_on_the_network(browser):
    open_report(browser, *ORCHARD, "-f 2 --max-rounds 3")
    assert "only where this page stops looking" in part(browser, "#run").text
    open_report(browser, *ORCHARD, "-f 1 --actual-faults 9 --max-rounds 3")
    assert "The verdict does not cover this run" in part(browser, "#run").text


def test_a_no_gives_the_cause_and_then_a_cure_within_the_limits(browser):
    found = open_report(browser, *WEAK_ORCHARD, "-f 2 --max-distance 45", code=1)
    assert part(browser, "h1").text.startswith("No")
    assert [section.get_attribute("id") for section in parts(browser, "section")] == ["why", "cure", "run"]
    assert {row["node"] for row in saved(browser, "short-of-links")} == set(found["missing_in_links"])
    cure = saved(browser, "links-to-add")
    assert all(float(row["length"]) <= 45 for row in cure) and not found["run"]["agreed"]
    links = iabc.read(ORCHARD[0], radius=25).links + [(row["from"], row["to"]) for row in cure]
    assert iabc.check(iabc.read(links, directed=False), 2)
    run("verify", *WEAK_ORCHARD, write("answer.json", json.dumps(found)))
    open_report(browser, *WEAK_ORCHARD, "-f 2 --candidates", write("few.csv", "A1,D6\n"), code=1)
    assert "No choice of the allowed links" in part(browser, "#cure").text


def test_the_three_verdicts_differ_in_shape_and_word(browser):
    seen = set()
    hard = generate("regular -n 200 -k 30")
    for arguments, code in (([*ORCHARD, "-f 1"], 0), ([*ORCHARD, "-f 3"], 1), ([hard, "-f 11"], 3)):
        open_report(browser, *arguments, code=code, limit=1)
        (sign,) = [sign for sign in parts(browser, ".verdict g") if sign.is_displayed()]
        seen |= {sign.get_attribute("innerHTML"), part(browser, ".verdict").text}
    assert len(seen) == 6 and {"Yes", "No", "Undecided"} < seen


@pytest.mark.parametrize(
    ("recipe", "headline"),
    [
        ("complete -n 6", "Yes. This network tolerates 2 faulty links"),
        ("ring -n 6 -k 1", "No. This network does not tolerate even 1 faulty link"),
        ("random -n 6 -p 0", "No. This network cannot agree even with no fault"),
    ],
)
def test_without_a_number_of_faults(recipe, headline):
    report = iabc.report(generate(recipe, "network.gml"), time_limit=2)
    assert report.text.startswith(headline) and bool(report) == headline.startswith("Yes")
    report.save("page.html")
    assert Path("page.html").read_text() == report.html
    with pytest.raises(iabc.InputError, match="HTML"):
        report.save("page.pdf")


def test_the_json_has_all_that_the_page_has(browser):
    found = open_report(browser, *WEAK_ORCHARD, "-f 2", code=1)
    assert found["drawing"] == json.loads(part(browser, "#data").get_attribute("textContent"))
    assert found.items() >= answer("check", *WEAK_ORCHARD, "-f 2", code=1).items()
    page = found["page"]
    told = [page["meaning"], *(words for section in page["sections"] for words in section["paragraphs"])]
    assert [paragraph.text for paragraph in parts(browser, "main p:not(.small, .subject)")] == told
    assert [figure["value"] for figure in page["figures"]] == [
        each.text for each in parts(browser, ".figures strong")
    ]
    for table in (table for section in page["sections"] for table in section["tables"]):
        assert [list(row.values()) for row in saved(browser, table["name"])] == table["rows"]


def test_the_map_and_the_replay_work_by_keyboard(browser):
    open_report(browser, *ORCHARD, "--inputs", TEMPERATURES, "--epsilon 0.1")
    canvas = part(browser, "#map-first .canvas")
    canvas.send_keys("+++")
    assert 0 < len(parts(browser, "#map-first text")) < 12
    canvas.send_keys("0n")
    assert part(browser, "#map-first .tip").text.splitlines() == ["A1", "Hears 6 nodes"]
    part(browser, "#map-first input").send_keys("c", Keys.ENTER)
    assert part(browser, "#map-first .tip b").text == "C2"
    part(browser, "#map-first input").send_keys("x")
    assert "No node" in part(browser, "#map-first .tip").text

    before = part(browser, "#map-replay .canvas").get_attribute("innerHTML")
    part(browser, "#slider-replay").send_keys(Keys.ARROW_RIGHT * 4)
    assert "After round 5" in part(browser, "#status-replay").text
    assert len(parts(browser, "#status-replay li")) == 2
    assert part(browser, "#map-replay .marked").get_attribute("d").count("L") == 2
    assert part(browser, "#map-replay .canvas").get_attribute("innerHTML") != before
    part(browser, "#play-replay").send_keys(Keys.SPACE)
    wait_until(lambda: int(part(browser, "#slider-replay").get_attribute("value")) > 6)
    assert browser.get_log("browser") == []


def test_a_tap_gives_the_details_of_a_node(browser):
    witness = open_report(browser, *WEAK_ORCHARD, "-f 2", code=1)["witness"]
    part(browser, "#map-first .canvas").send_keys(Keys.ESCAPE)
    box = browser.execute_script("return arguments[0].getBoundingClientRect()", part(browser, ".rare"))
    x, y = box["x"] + 5, box["y"] + 8
    for kind, points in (("touchStart", [{"x": x, "y": y}]), ("touchEnd", [])):
        browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    tip = wait_until(lambda: part(browser, "#map-first .tip").text).splitlines()
    assert [tip[0]] == witness["left"] and "Left group" in tip and "Short of links" in tip


def test_no_node_or_name_hides_another(browser):
    found = open_report(browser, shared("data/topology-zoo/Geant2012.gml"), "-f 1", code=1)
    drawn = found["drawing"]["map"]
    for one, other in itertools.combinations(drawn["points"], 2):
        assert abs(complex(*one) - complex(*other)) > 2 * drawn["radius"]
    assert part(browser, "#map-first .rings").get_attribute("d").count("M") == 21
    assert parts(browser, "#map-first text")[0].text == found["witness"]["left"][0]
    for one, other in itertools.combinations(boxes(browser, "#map-first text"), 2):
        assert any(
            abs(one[axis] + one[size] / 2 - other[axis] - other[size] / 2) > (one[size] + other[size]) / 2 - 1
            for axis, size in (("x", "width"), ("y", "height"))
        )


def test_a_moving_network_with_two_coordinates(browser):
    found = open_report(browser, *PATROL, "-f 1 --dimensions 2", code=1)
    each = [json.loads(line) for line in run("check", *PATROL, "-f 1 --json", code=1).stdout.splitlines()]
    frames = found["drawing"]["film"]["frames"]
    assert [frame["verdict"] for frame in frames] == [snapshot["verdict"] for snapshot in each]
    assert frames[0]["scene"]["points"] == found["drawing"]["map"]["points"] != frames[5]["scene"]["points"]
    assert len(saved(browser, "spells")) == found["outage_count"]
    assert "No: it does not tolerate" in part(browser, "#status-film").text
    part(browser, "#slider-film").send_keys(Keys.ARROW_RIGHT * 3)
    assert "At time 15\nYes" in part(browser, "#status-film").text
    assert "Paths" in part(browser, "#run .charts").text


def test_names_are_always_text(browser):
    names = ["</script><i id=made>", "<img id=made src=x>", "{{script}}", "\"'&amp;", "=1+1"]
    links = [{"source": a, "target": b} for a in names for b in names if a != b]
    network = write("n.json", json.dumps({"nodes": names, "links": links}))
    open_report(browser, network, "-f 2 --title </title><i/id=made>", code=1)
    assert browser.find_elements("id", "made") == []
    assert {row["node"] for row in saved(browser, "short-of-links")} == {*names[:-1], "'=1+1"}
    assert all(name in part(browser, "#why").text for name in names)
    run("check", network, "--plot figure.svg")
    assert {title.text for title in ElementTree.parse("figure.svg").findall(".//{*}title")} == set(names)


def test_a_large_network_is_summarised(browser):
    found = open_report(browser, generate("geometric -n 20000 --radius 0.015", "large.gml"), "-f 3", code=1)
    assert "Only 6,000 of 20,000 nodes" in part(browser, "figcaption").text
    assert parts(browser, "#map-first text")[0].text == found["witness"]["left"][0]


def test_long_names_do_not_swell_the_page(browser):
    rows = [f"{'<' * 150}{node},{node % 80},{node // 80}\n" for node in range(6400)]
    open_report(browser, write("field.csv", "name,x,y\n" + "".join(rows)), "--radius 1 -f 2", code=1, limit=2)


@pytest.mark.parametrize("options", ["", "--adversary extreme", "--rounds 0", "--dimensions 2"])
def test_plots_are_valid_svg(options):
    run("simulate", *ORCHARD, "-f 2 --plot run.svg", options, code=None)
    paths = [path.get("d") for path in ElementTree.parse("run.svg").findall(".//{*}path")]
    assert len(paths) > 48 and not any("nan" in path or "inf" in path for path in paths)
