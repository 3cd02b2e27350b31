"""A flowsheet, from its symbols and streams to a panel."""

from collections.abc import Sequence
from dataclasses import dataclass

from matplotlib.axes import Axes

from colsynth.plots import text
from colsynth.plots.flowsheets.canvas import LINE_HEIGHT, TEXT_SIZE, Canvas, Point
from colsynth.plots.flowsheets.heights import heights
from colsynth.plots.flowsheets.layers import Layers, layered
from colsynth.plots.flowsheets.symbols import Link, Symbol
from colsynth.plots.flowsheets.tracks import Net, nets_by_channel
from colsynth.plots.panel import Panel
from colsynth.plots.style import INK, MUTED, RED

_TRACK = 6.0  # between two tracks
_PAD = 3.0  # around the drawing


@dataclass(frozen=True)
class Layout:
    """The centre of every symbol and label, the corners of every stream, and where streams divide or join."""

    centres: dict[Symbol, Point]
    paths: dict[Link, list[Point]]
    junctions: list[Point]
    width: float
    height: float


def flowsheet_panel(
    caption: str, symbols: Sequence[Symbol], links: Sequence[Link], notes: Sequence[str]
) -> Panel:
    """`notes` are phrases to stand under the drawing."""
    layout = lay_out(symbols, links)
    width = max(layout.width, 230.0)
    footer = text.wrap(notes, width, TEXT_SIZE, space="   ")
    margin, foot = (width - layout.width) / 2, 8 + len(footer) * LINE_HEIGHT

    def paint(ax: Axes) -> None:
        canvas = Canvas(ax)
        for link, path in layout.paths.items():
            colour, (before, tip) = RED if link.vapour else INK, path[1::-1] if link.returns else path[-2:]
            canvas.line(*path, colour=colour, dashed=link.vapour)
            canvas.arrowhead(*tip, tip[0] - before[0], colour)
        for junction in layout.junctions:
            canvas.circle(*junction, 1.4, INK)
        for symbol, centre in layout.centres.items():
            symbol.paint(canvas, *centre)
        for k, line in enumerate(footer):
            canvas.words(-margin, -8 - (k + 0.5) * LINE_HEIGHT, line, "left", color=MUTED)
        canvas.finish()
        ax.set(xlim=(-margin - _PAD, width - margin + _PAD), ylim=(-foot - _PAD, layout.height + _PAD))
        ax.set_aspect("equal")
        ax.set_axis_off()

    return Panel(
        "flowsheet", caption, paint, ((width + 2 * _PAD) / 72, (layout.height + foot + 2 * _PAD) / 72)
    )


def lay_out(symbols: Sequence[Symbol], links: Sequence[Link]) -> Layout:
    layers = layered(symbols, links)
    y = heights(layers)
    layer_x, track_x, width = _across(layers, nets_by_channel(layers, y))
    centres = {symbol: (layer_x[layer], y[symbol]) for symbol, layer in layers.layer.items()}
    bends = {hop: x for net, x in track_x.items() for hop in net.hops}
    paths: dict[Link, list[Point]] = {}
    for link, route in layers.routes.items():
        path = paths[link] = [_at(centres, *link.start)]
        for hop in route:
            end = _at(centres, *hop.end)
            path += [(bends[hop], path[-1][1]), (bends[hop], end[1]), end] if hop in bends else [end]
    junctions = [(x, level) for net, x in track_x.items() for level in net.junctions]
    return Layout(centres, paths, junctions, width, max(y[symbol] + symbol.above for symbol in y))


def _at(centres: dict[Symbol, Point], symbol: Symbol, x: float, y: float) -> Point:
    return centres[symbol][0] + x, centres[symbol][1] + y


def _across(layers: Layers, nets: dict[int, list[Net]]) -> tuple[dict[int, float], dict[Net, float], float]:
    """The x of each layer and of each net's track, and the width of the whole."""
    layer_x, track_x, x = {}, {}, 0.0
    for number, stack in enumerate([[], *layers.stacks], -1):  # a recycle may turn before the first layer
        layer_x[number] = x + max((symbol.left for symbol in stack), default=0.0)
        x = layer_x[number] + max((symbol.right for symbol in stack), default=0.0)
        own = nets.get(number, [])
        track_x |= {net: x + _TRACK * (net.track + 1) for net in own}
        x += _TRACK * max((net.track + 1 for net in own), default=0)
        if own or 0 <= number < len(layers.stacks) - 1:
            x += 10.0 if number % 2 else 4.0  # an arrowhead comes before each symbol
    return layer_x, track_x, x
