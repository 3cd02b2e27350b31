from itertools import combinations

import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text


@pytest.fixture
def labels_of(monkeypatch):
    """Render a figure, check that its labels are apart and all on the page, and give their texts."""
    drawn, draw = {}, Text.draw

    def record(self, renderer):
        draw(self, renderer)
        if self.get_visible() and self.get_text().strip():
            drawn[self] = Text.get_window_extent(self, renderer)

    monkeypatch.setattr(Text, "draw", record)

    def render(figure):
        drawn.clear()
        FigureCanvasAgg(figure).draw()
        boxes = [(text.get_text(), box) for text, box in drawn.items()]
        assert [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)] == []
        assert [text for text, box in boxes if figure.bbox.count_contains(box.corners()) < 4] == []
        return [text for text, _ in boxes]

    return render
