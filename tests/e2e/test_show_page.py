"""The HTML page in a real browser. Byte positions are those of the controllers' datasheets."""

from pathlib import Path

import pytest

from browser import Browser, needs_chromium
from harness import epdwave
from tables import CONTROLLERS
from timelines import waveform

pytestmark = needs_chromium

SHAKE = {"to_black": "L10 | (H8 G1 L8 G1)x3 | H10", "to_white": "H10 | (H8 G1 L8 G1)x3 | L10"}


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    started = Browser(tmp_path_factory.mktemp("profile"))
    yield started
    started.close()


def open_page(browser, controller, settings="", rows=SHAKE, **window):
    epdwave("show", waveform(settings, **rows), "--for", controller, "-o", "page.html")
    browser.open(Path("page.html"), **window)


def marked_bytes(browser):
    return dict(browser.value("[...document.querySelectorAll('.on[data-byte]')]"
                              ".map(e => [+e.dataset.byte, e.textContent])"))


def test_the_page_loads_nothing_else_and_raises_no_error(browser):
    open_page(browser, "ssd1681")
    requests = [sent["request"]["url"] for sent in browser.seen("Network.requestWillBeSent")]
    assert requests == [Path("page.html").resolve().as_uri()]
    assert browser.complaints() == []
    assert browser.texts(".card") == []
    assert "Point at a step" in browser.texts(".hint")[0]


def test_pointing_at_a_step_shows_its_bytes_on_ssd1681(browser):
    open_page(browser, "ssd1681")
    browser.point_at("[data-row=to_white] .target", 7)  # the second L8
    assert browser.texts(".card h3") == ["L8 in to_white, group 2, phase C"]
    assert browser.texts(".card p") == ["-15V for 8 frames (160 ms), 3 times"]
    assert marked_bytes(browser) == {
        13: "48", 37: "48", 70: "08", 72: "00", 73: "02", 144: "22", 150: "00"}
    assert browser.texts(".card b") == [
        "10", "10", "00001000", "00000000", "00000010", "0010", "0"]
    assert len(browser.texts(".target.on")) == 3


def test_bytes_are_counted_within_their_table_on_uc8175(browser):
    open_page(browser, "uc8175")
    browser.point_at("[data-row=to_black] .target", 1)
    assert [line.split() for line in browser.texts(".card tbody tr")] == [
        ["level", "0x24", "6", "48", "01001000"],
        ["frames", "0x24", "7", "08", "00001000"],
        ["group", "runs", "0x24", "11", "03", "00000011"]]


def test_a_count_that_is_split_over_two_bytes_shows_both(browser):
    open_page(browser, "ssd1673", rows={"to_black": "(H3 L3)x11", "to_white": "(L3 H3)x11"})
    browser.point_at(".target")
    assert browser.texts(".card b") == ["01", "01", "00011", "010", "001"]


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_the_bits_shown_for_a_step_are_its_length(browser, controller):
    open_page(browser, controller, rows={"to_black": "L13 H11", "to_white": "H13 L11"})
    browser.point_at("[data-row=to_white] .target", 1)
    assert browser.texts(".card h3")[0].startswith("L11 in to_white")
    fields = dict(zip(browser.texts(".card tbody th"), browser.texts(".card b")))
    assert (fields["level"], int(fields["frames"], 2)) == ("10", 11)
    assert "".join(browser.texts("[data-byte]")) == epdwave(
        "compile", "wave.yaml", "--for", controller, "-f", "bin").data.hex()


def test_pointing_at_a_byte_marks_its_steps(browser):
    open_page(browser, "ssd1681")
    browser.point_at("[data-byte='60']")
    assert browser.texts(".steps .on") == ["L10", "H10"]
    browser.point_at("[data-byte='100']")
    assert browser.texts(".steps .on") == browser.texts(".card") == []


def test_the_keyboard_reaches_the_steps(browser):
    open_page(browser, "ssd1681")
    browser.press_tab()
    browser.press_tab()
    assert browser.texts(".card h3") == ["H8 in to_black, group 2, phase A"]


def test_each_band_has_its_own_bytes(browser):
    open_page(browser, "uc8175", "let: {n: 9}\nbands: [{up_to: 10C, let: {n: 33}}, {up_to: 50C}]",
              {"to_black": "L$n H$n", "to_white": "H$n L$n"})
    assert browser.texts("#bands a") == ["up to 10C", "above 10C up to 50C"]
    browser.point_at("#band-2 .target")
    assert browser.texts("#band-2 .on[data-byte]") == ["90", "09", "01"]
    assert browser.texts("#band-1 .on") == []


def test_a_narrow_window_keeps_the_card_in_sight(browser):
    open_page(browser, "uc8151d", width=420, height=700)
    browser.point_at(".steps [data-step]")
    card = browser.value("document.querySelector('.card.on').getBoundingClientRect().toJSON()")
    assert 0 <= card["top"] and card["bottom"] <= 700
    assert browser.value("document.documentElement.scrollWidth") <= 420


def test_users_text_stays_text(browser):
    text = "</title></script><b id=bold>R&D \"v2\"</b><!--"
    open_page(browser, "ssd1681", f"name: '{text}'\nallow: {{dc-balance: '{text}'}}",
              {"to_black": "H20", "to_white": "L20"})
    assert browser.value("document.title") == text
    assert browser.texts("h1") == [f"{text} on ssd1681"]
    assert any(text in finding for finding in browser.texts("#findings p"))
    assert browser.texts("#bold") == browser.complaints() == []
