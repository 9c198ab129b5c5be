#!/usr/bin/python3
# SPDX-License-Identifier: MIT
"""Usage: page_test.py FARM.html HOSTILE.html. Uses the pages of two of tests/models as a reader would."""
import sys

from browser import Browser


def check(expression, wanted):
    got = browser.value(expression)
    assert got == wanted, f"{expression} is {got!r}, not {wanted!r}"


def check_sound():
    check("[...document.querySelectorAll('a[href]')].map(a => a.getAttribute('href'))"
          ".filter(href => !document.getElementById(href.slice(1)))", [])
    check("(ids => ids.length - new Set(ids).size)([...document.querySelectorAll('[id]')].map(node => node.id))", 0)
    check("document.scripts.length", 1)
    check("document.documentElement.scrollWidth <= innerWidth", True)
    assert not browser.seen("Runtime.exceptionThrown")
    loaded = [event["request"]["url"] for event in browser.seen("Network.requestWillBeSent")]
    assert len([url for url in loaded if not url.startswith("data:")]) == 1, loaded


def check_arrived(anchor, text):
    check("location.hash", anchor)
    check(f"document.activeElement.innerText.includes({text!r})", True)
    top = browser.value("document.activeElement.getBoundingClientRect().top | 0")
    assert 0 <= top < browser.value("innerHeight"), f"{anchor} is at {top}"


RESULTS = "[...document.querySelectorAll('[role=option]')].map(option => option.innerText)"
INDEX_SHOWN = "document.getElementById('page:index').offsetHeight > 0"

with Browser() as browser:
    browser.open(sys.argv[1], 1200, 700)
    check("document.title", "Farm records reference")
    browser.press("Tab", "Enter", "Tab")
    check("document.activeElement.closest('main') !== null", True)

    browser.press("/", *"number")
    check(RESULTS, ["number\nElement in stall", "number\nAttribute of visit"])
    browser.press("ArrowDown", "Enter")
    check_arrived("#visit", "required")
    browser.press("/", *"AUTUMN")
    check(RESULTS, ["autumn\nKeyword of farm/@season", "autumn\nKeyword of Season"])
    browser.press("ArrowUp", "Enter")
    check_arrived("#value:Season", "Lambs.")
    browser.press("/", *"door counted", "Enter")
    check_arrived("#stall", "default 1")
    browser.press("/", *"f-2", "Enter")
    check_arrived("#assertion:2", "it adds numbers")
    browser.press("/", *"zebra", "Enter")
    check("document.querySelector('[role=status]').innerText", "No results")
    check(INDEX_SHOWN, False)
    browser.press("Escape")
    check(INDEX_SHOWN, True)
    check_sound()

    browser.open(sys.argv[1], 320, 560)
    check(INDEX_SHOWN, False)
    browser.press("/", "Tab", "Enter")
    check(INDEX_SHOWN, True)
    browser.press("/", *"gate", "Enter")
    check_arrived("#gate", "two widths are compared")
    check("document.querySelector('nav').getBoundingClientRect().bottom <= "
          "document.querySelector('#gate h3').getBoundingClientRect().top", True)
    check_sound()

    browser.open(sys.argv[2], 320, 560)
    browser.press("/", *"</script><b>")
    check(f"{RESULTS}.some(text => text.includes('</script><b>&amp;'))", True)
    check("document.querySelector('nav b')", None)
    check_sound()
