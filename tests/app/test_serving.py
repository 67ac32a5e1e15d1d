"""Who the app answers. Every request goes to the test's own server on loopback."""

import http.client
import re

from browser import serving


def status(address, path, **headers):
    connection = http.client.HTTPConnection(address.removeprefix("http://"), timeout=60)
    try:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status
    finally:
        connection.close()


def test_the_app_answers_only_to_its_own_names(capfd):
    with serving("app") as address:
        port, path = address.rpartition(":")[2], "/voila/templates/lab/static/voila-style.js"
        own = status(address, path)
        assert own != 403
        assert (
            status(address, path, Host=f"localhost:{port}", Origin=f"http://localhost:{port}")
            == own
        )
        for place in ("/", path, "/api/kernels/0-0-0-0-0/channels"):
            for host in (f"shop.example:{port}", f"localhost.example:{port}"):
                assert status(address, place, Host=host) == 403
            for origin in ("http://shop.example", "null", "http://localhost:1"):
                assert status(address, place, Origin=origin) == 403
    assert "Anyone logged in to this computer" in capfd.readouterr().out


def test_a_token_keeps_others_out(capfd):
    with serving("app", "--token") as address:
        assert status(address, "/") == status(address, "/?token=wrong") == 302  # to the login page
        token = re.search(r"\?token=(\w+)", capfd.readouterr().out)[1]
        assert status(address, f"/?token={token}") == 200
