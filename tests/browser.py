"""Start a pcsolver server on loopback, and drive its widgets. The slider benchmark uses this too."""

import os
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager


@contextmanager
def serving(*arguments, output=None):
    """Yield the address of `pcsolver ARGUMENTS`, and stop it afterwards. It prints to `output`."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "pcsolver", *arguments, "--port", str(port), "--no-browser"]
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {
            "JUPYTER_CONFIG_DIR": home,
            **({"JUPYTER_TOKEN": "test"} if arguments[0] == "lab" else {}),
        }
        process = subprocess.Popen(
            command, env=environment, stdin=subprocess.DEVNULL, stdout=output
        )
        try:
            for _ in range(600):
                with socket.socket() as client:
                    if client.connect_ex(("127.0.0.1", port)) == 0 or process.poll() is not None:
                        break
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()
            process.wait(60)


@contextmanager
def chromium_page(path):
    """A 1366x768 page. Requests for other hosts are refused, and listed in `page.outside`."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=path, args=["--disable-gpu", "--disable-quic"]
        )
        context = browser.new_context(
            viewport={"width": 1366, "height": 768},
            permissions=["clipboard-read", "clipboard-write"],
        )
        page = context.new_page()
        page.set_default_timeout(90_000)
        page.outside = []
        context.route(
            lambda url: url.startswith("http") and not url.startswith("http://127.0.0.1:"),
            lambda route: (page.outside.append(route.request.url), route.abort()),
        )
        yield page
        browser.close()


def slider(page, label):
    return page.locator(".widget-slider", has_text=label).first


def _value_of(page, label):
    """Some sliders have a box beside them, and the others a readout."""
    box = page.locator(".pc-dial, .pc-boxed", has_text=label).locator("input")
    return box.or_(slider(page, label).locator(".widget-readout:visible")).first


def type_into(page, label, value):
    box = _value_of(page, label)
    box.fill(str(value))
    box.press("Enter")


def drag(page, label, share):
    """Drag a slider's handle to a share of its track, and return the value that it then shows."""
    widget = slider(page, label)
    widget.locator(".noUi-handle").hover()
    track = widget.locator(".noUi-base").bounding_box()
    page.mouse.down()
    page.mouse.move(track["x"] + share * track["width"], track["y"] + track["height"] / 2, steps=15)
    page.mouse.up()
    return _value_of(page, label).evaluate("e => e.value ?? e.textContent")
