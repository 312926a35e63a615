"""The page in a real browser, which is given no network."""

import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

import circa

HOSTILE = "</script><img src=x onerror=\"document.title='run'\"><!--<script>"
CLIENTS = pd.DataFrame(
    {
        "id": [HOSTILE, "Lyon", "Lille", "Oslo"],
        "lat": [48.0, 45.8, 50.6, 59.9],
        "lon": [8.0, 4.8, 3.1, 10.7],
        "demand": [5, 3, 1, 1],
        HOSTILE + "note": [HOSTILE, "", "", ""],
    }
)
SITES = pd.DataFrame({"id": [HOSTILE + "site", "Shut"], "lat": [48.9, 40.0], "lon": [2.4, -4.0]})


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    for flag in [
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-background-networking",
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--window-size=1100,1400",
    ]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, Service("/usr/bin/chromedriver")) as driver:
        yield driver


@pytest.fixture
def show(browser, tmp_path):
    def opened(result):
        result.save(tmp_path / "page.html")
        browser.get_log("performance")
        browser.get((tmp_path / "page.html").as_uri())
        return browser

    yield opened
    assert browser.get_log("browser") == []


def text_of(page, selector):
    return page.find_element("css selector", selector).get_attribute("textContent")


def plan():
    start = {"id": CLIENTS.id[:1], "facility": SITES.id[:1]}
    return circa.locate_facilities(
        CLIENTS, SITES, problem="cover", k=1, max_distance=500, start=start
    )


def painted_pixels(page, pane="drawing"):
    return page.execute_script(
        """const tiles = [...document.querySelectorAll(`.leaflet-${arguments[0]}-pane canvas`)];
        return tiles.reduce((sum, tile) =>
            sum + tile.getContext('2d').getImageData(0, 0, tile.width, tile.height).data
                .filter((value, i) => i % 4 == 3 && value > 0).length, 0)""",
        pane,
    )


def test_it_opens_with_plain_figures_and_asks_no_server(show):
    page = show(plan())
    assert page.title == "1 site covers 90% of the demand within 500 km"
    figures = text_of(page, ".figures")
    for part in ["4more demand covered", "90%demand coveredtoday 50%", "1,334 kmworst distance"]:
        assert part in figures
    Select(page.find_element("css selector", "select")).select_by_visible_text("200 km")
    assert "10%of demand within" in text_of(page, ".figures")
    assert "km" in text_of(page, ".leaflet-control-scale")
    for entry in ["Kept", "Other site", "sized by demand", "Not served", "Reach"]:
        assert entry in text_of(page, "#legend")
    assert not page.find_element("id", "streets").is_selected()
    assert len(json.loads(text_of(page, "#data"))["countries"]) > 200
    assert painted_pixels(page) > 500
    events = [json.loads(entry["message"])["message"] for entry in page.get_log("performance")]
    asked = [
        e["params"]["request"]["url"] for e in events if e["method"] == "Network.requestWillBeSent"
    ]
    assert {url.split(":")[0] for url in asked} <= {"file", "data"}


def test_the_users_text_stays_text_in_the_table_the_list_and_the_pop_up(show):
    page = show(plan())
    page.find_element("css selector", "tr[tabindex]").click()
    assert text_of(page, "#members").startswith(f"{HOSTILE}site: {HOSTILE}, Lyon, Lille")
    page.find_element("css selector", ".site").click()
    assert text_of(page, ".leaflet-popup-content").startswith(HOSTILE + "site")
    assert page.find_elements("css selector", "img") == []
    assert page.title != "run"


def test_a_click_on_a_client_shows_its_own_columns(show):
    clients = CLIENTS.iloc[:3].assign(lat=[0, 1, -1], lon=[0, 3, -3])
    page = show(
        circa.locate_facilities(clients, SITES.iloc[:1].assign(lat=1, lon=-3), problem="uflp")
    )
    ActionChains(page).move_to_element(page.find_element("id", "map")).click().perform()
    pop_up = text_of(page, ".leaflet-popup-content")
    assert pop_up.startswith(HOSTILE)
    assert pop_up.endswith(f"demand5{HOSTILE}note{HOSTILE}")


@pytest.mark.parametrize(
    "solved",
    [
        lambda: circa.solve("msr", [[1.0, 2.0]], k=1),
        lambda: circa.solve("msd", np.eye(4), k=2),
        lambda: circa.locate_facilities(costs=[[1, 9, 9], [9, 2, 9]], capacity=1),
        lambda: circa.locate_facilities(CLIENTS, SITES, problem="cflp", capacity=5),
        lambda: circa.locate_facilities(CLIENTS, SITES, capacity=1),
    ],
)
def test_every_kind_of_result_is_drawn(show, solved):
    assert painted_pixels(show(solved())) > 0


def test_a_hundred_thousand_clients_stay_under_ten_megabytes(show, tmp_path):
    random, count = np.random.default_rng(0), 100_000
    clients = pd.DataFrame(
        {"lat": random.uniform(40, 55, count), "lon": random.uniform(-5, 20, count)}
    )
    clients = clients.assign(
        id=[f"customer {i}" for i in range(count)],
        demand=random.integers(1, 99, count),
        note="<" * 30,
    )
    page = show(circa.locate_facilities(clients, SITES, problem="uflp"))
    assert (tmp_path / "page.html").stat().st_size < 10_000_000
    assert len(json.loads(text_of(page, "#data"))["items"]["id"]) == count
    assert painted_pixels(page) > 50_000


def click(page, selector, number=0):
    page.find_elements("css selector", selector)[number].click()


def names_on_map(page, state):
    names = []
    for number in range(len(page.find_elements("css selector", f".site.{state}"))):
        click(page, f".site.{state}", number)
        names.append(text_of(page, ".leaflet-popup-pane > :last-child b"))
    return names


def moved_plan(**options):
    clients = CLIENTS.assign(district=[HOSTILE, HOSTILE, "north", "north"])
    start = {"id": CLIENTS.id, "facility": ["Shut"] * 4}
    return circa.locate_facilities(clients, SITES, problem="uflp", k=1, start=start, **options)


def test_the_switch_shows_today_and_the_plan(show):
    page = show(moved_plan(title=HOSTILE, currency=HOSTILE))
    assert page.title == HOSTILE
    assert (names_on_map(page, "opened"), names_on_map(page, "closed")) == ([SITES.id[0]], ["Shut"])
    click(page, "[data-view='1']")
    assert text_of(page, ".switch .chosen") == "Today"
    assert (names_on_map(page, "opened"), names_on_map(page, "closed")) == ([], ["Shut"])
    click(page, "#moved")
    assert painted_pixels(page) > 500
    click(page, ".split:nth-of-type(2) summary")
    groups = page.find_elements("css selector", ".split[open] figure b")
    assert groups[0].text == "north"
    assert not page.find_element("css selector", "details:not(.split) dl").is_displayed()
    assert page.find_elements("css selector", "img") == []


def test_the_page_fits_a_phone(show):
    page = show(moved_plan())
    phone = {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False}
    page.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    width = page.execute_script("return document.documentElement.scrollWidth")
    page.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
    assert width <= 360


def test_tiles_that_fail_leave_the_outlines_and_a_reason(show):
    page = show(moved_plan(tiles="https://{s}.tiles.invalid/{z}/{x}/{y}.png", attribution=HOSTILE))
    WebDriverWait(page, 20).until(lambda _: "Referer" in text_of(page, "#tile-note"))
    assert "from tiles.invalid did not load" in text_of(page, "#tile-note")
    assert HOSTILE in text_of(page, ".leaflet-control-attribution")
    assert page.find_elements("css selector", ".leaflet-countries-pane canvas")
    assert all("ERR_NAME_NOT_RESOLVED" in entry["message"] for entry in page.get_log("browser"))


def test_the_roads_are_drawn_and_credited(show):
    town = Path(__file__).parents[2] / "examples/town"
    places = pd.read_csv(town / "places.csv")
    page = show(circa.locate_facilities(places, problem="uflp", k=1, network=town / "map.osm"))
    assert painted_pixels(page, "roads") > 500
    assert "OpenStreetMap" in text_of(page, ".leaflet-control-attribution")


def test_a_sweep_shows_each_scenarios_map_and_the_safe_sites(browser, tmp_path):
    CLIENTS.to_csv(tmp_path / "c.csv", index=False)
    SITES.to_csv(tmp_path / "s.csv", index=False)
    words = [
        "sweep",
        "uflp",
        "c.csv",
        "--facilities",
        "s.csv",
        "--vary",
        "open=1..2",
        "-o",
        "page.html",
    ]
    subprocess.run([Path(sys.executable).with_name("circa"), *words], cwd=tmp_path, check=True)
    browser.get((tmp_path / "page.html").as_uri())
    assert len(browser.find_elements("css selector", ".site")) == 1
    click(browser, "tr[tabindex]", 1)
    assert text_of(browser, "#view-name") == "open 2"
    assert len(browser.find_elements("css selector", ".site")) == 2
    click(browser, ".site")
    assert text_of(browser, ".leaflet-popup-content").startswith(SITES.id[0])
    assert f"{SITES.id[0]}2 of 2" in text_of(browser, "body")
    assert browser.find_elements("css selector", "img") == []
    assert browser.get_log("browser") == []
