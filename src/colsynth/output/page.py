"""Results as HTML: a self-contained report, and a fragment for Jupyter."""

import base64
import io
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import jinja2

import colsynth
from colsynth.cases.loading import case_text
from colsynth.output.document import document, printable

if TYPE_CHECKING:
    from colsynth.cases import Case
    from colsynth.results import Result


@dataclass(frozen=True)
class _Picture:
    caption: str
    address: str


def report_html(result: "Result", case: "Case | None" = None, units: str = "si") -> str:
    """The answer, flowsheet, tables and plots, and then all that is needed to judge and repeat the run."""
    pictures = _pictures(result, units)
    return _template("report.html").render(
        document=document(result, units),
        command=result.command,
        flowsheets=[picture for picture in pictures if picture.caption.startswith("Flowsheet")],
        plots=[picture for picture in pictures if not picture.caption.startswith("Flowsheet")],
        inputs=case and "\n".join(map(printable, case_text(case).split("\n"))),
        version=colsynth.__version__,
    )


def notebook_html(result: "Result") -> str:
    return _template("notebook.html").render(document=document(result))


def _template(name: str) -> jinja2.Template:
    loader = jinja2.PackageLoader("colsynth.output")
    return jinja2.Environment(
        loader=loader, autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    ).get_template(name)


def _pictures(result: "Result", units: str) -> list[_Picture]:
    if find_spec("colsynth.plots") is None:
        return []
    figures = import_module("colsynth.plots").figures(result, units)
    return [_Picture(printable(caption), _address(figure)) for caption, figure in figures.items()]


def _address(figure: Any) -> str:
    """A figure as the source of an <img>, in which its styles and identifiers cannot touch the page."""
    drawing = io.BytesIO()
    figure.savefig(drawing, format="svg", metadata={"Date": None})
    return "data:image/svg+xml;base64," + base64.b64encode(drawing.getvalue()).decode()
