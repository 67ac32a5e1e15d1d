"""Work a notebook in real JupyterLab. The lab's benchmark uses this too."""

import nbformat
from playwright.sync_api import expect


def write_notebook(path, *sources):
    """A notebook of code cells, after a first one that is quick to run."""
    cells = [nbformat.v4.new_code_cell(source) for source in ("pass", *sources)]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)


def use_menu(page, menu, entry):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(f"#jp-mainmenu-{menu.lower()}").get_by_text(entry, exact=True).click()


def run_all(page, address, notebook):
    page.goto(f"{address}/doc/tree/{notebook}?token=test")
    expect(page.get_by_text("(pcsolver) | Idle")).to_be_visible(timeout=90_000)
    prompt = page.locator(".jp-Notebook .jp-CodeCell .jp-InputPrompt").first
    for _ in range(60):  # JupyterLab drops what is run while it is still connecting
        prompt.click()
        page.keyboard.press("Control+Enter")
        page.wait_for_timeout(1000)
        if any(map(str.isdigit, prompt.inner_text())):
            break
    use_menu(page, "Run", "Run All Cells")


def save(page, notebook):
    with page.expect_response(
        lambda response: response.request.method == "PUT" and notebook in response.url
    ):
        use_menu(page, "File", "Save Notebook")


def reopen(page, address, notebook):
    """Shut the kernel down, and open the saved notebook with a new one."""
    with page.expect_response(lambda response: response.request.method == "DELETE"):
        use_menu(page, "Kernel", "Shut Down Kernel")
    page.goto(f"{address}/doc/tree/{notebook}")
    expect(page.get_by_text("(pcsolver) | Idle")).to_be_visible(timeout=90_000)
