"""The process ends when its command does."""

import subprocess
import sys

STOPPED_IN_A_REQUEST = """
import asyncio, sys
import anyio.to_thread
from pcsolver.cli import lab, main

async def request():
    await anyio.to_thread.run_sync(print, "begun")
    asyncio.get_running_loop().stop()
    await asyncio.sleep(600)

def serve(*_):
    loop = asyncio.new_event_loop()
    serve.task = loop.create_task(request())
    loop.run_forever()

lab.serve_lab = serve
sys.argv = ["pcsolver", "lab"]
sys.exit(main())
"""


def test_a_server_that_is_stopped_while_it_answers_still_exits():
    command = [sys.executable, "-c", STOPPED_IN_A_REQUEST]
    assert subprocess.check_output(command, text=True, timeout=60) == "begun\n"
