"""Who the app answers, and when its kernels end. Every request goes to the test's own server on loopback."""

import asyncio
import http.client
import re

from browser import serving

from pcsolver.app import server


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


def test_a_kernel_ends_soon_after_its_page_and_not_before(monkeypatch):
    kernels, model, ended = server.Kernels(), {}, []

    async def shut_down(kernel_id, now):
        ended.append(kernel_id)

    def check_at(second, connections, state="idle"):
        model.update(connections=connections, execution_state=state)
        monkeypatch.setattr(server, "monotonic", lambda: second)
        asyncio.run(kernels.cull_kernel_if_idle("k"))
        return ended

    kernels.kernel_model, kernels.shutdown_kernel = lambda _: model, shut_down
    assert not check_at(0, 0, "starting") and not check_at(100, 0, "busy")
    # A page that loads slowly still finds its kernel.
    assert not check_at(160, 0) and not check_at(900, 1) and not check_at(910, 0)
    assert check_at(940, 0) == ["k"]
