"""The tutorials run from top to bottom, on the public API alone."""

import ast
import re
from pathlib import Path

import nbformat
import pytest
from jupyter_client import KernelManager
from nbclient import NotebookClient

import colsynth
import colsynth.plots

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))
PUBLIC = {"colsynth": colsynth.__all__, "colsynth.plots": colsynth.plots.__all__}
each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)


def code_cells(notebook):
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    """One for all, so that the libraries load once."""
    manager = KernelManager(client_class="jupyter_client.asynchronous.AsyncKernelClient")
    manager.start_kernel(cwd=str(tmp_path_factory.mktemp("notebooks")))
    yield manager
    manager.shutdown_kernel(now=True)


@each_notebook
def test_it_runs_and_shows_its_figures(path, kernel):
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.insert(0, nbformat.v4.new_code_cell("%reset -f"))  # forget the notebook before
    client = NotebookClient(notebook, kernel, timeout=600)
    try:
        client.execute()
    finally:
        client.kc.stop_channels()
    for cell in code_cells(notebook):
        if cell.source.splitlines()[-1].startswith("draw("):
            assert "image/png" in cell.outputs[-1].data
        assert [output.text for output in cell.outputs if output.get("name") == "stderr"] == []


@each_notebook
def test_it_is_stored_clean_with_public_imports_and_live_links(path):
    notebook = nbformat.read(path, as_version=4)
    assert not any(cell.outputs for cell in code_cells(notebook))
    for node in ast.walk(ast.parse("\n".join(cell.source for cell in code_cells(notebook)))):
        if isinstance(node, ast.ImportFrom):
            assert {alias.name for alias in node.names} <= set(PUBLIC[node.module])
    links = re.findall(r"\]\(([^)#]+)", "".join(cell.source for cell in notebook.cells))
    assert [link for link in links if not (path.parent / link).exists()] == []
