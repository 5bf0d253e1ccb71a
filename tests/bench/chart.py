"""The ratios as a bar chart in SVG."""
from xml.sax.saxutils import escape

ROW, LABELS, PANEL, TOP = 22, 190, 230, 30


def bar_chart(panels: dict[str, dict[str, float]]) -> str:
    """A panel for each input, and in it a bar for each parser."""
    names = list(dict.fromkeys(name for ratios in panels.values() for name in ratios))
    scale = (PANEL - 50) / max(max(ratios.values()) for ratios in panels.values())
    width, height = LABELS + PANEL * len(panels), TOP + ROW * len(names) + 10
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" font-family="sans-serif" '
             'font-size="13" role="img"><title>Speed as a ratio to Flex+Bison</title>',
             f'<rect width="{width}" height="{height}" fill="white"/>']
    for row, name in enumerate(names):
        parts.append(f'<text x="{LABELS - 10}" y="{TOP + ROW * row + 14}" text-anchor="end">{escape(name.replace("`", ""))}</text>')
    for column, (title, ratios) in enumerate(panels.items()):
        left = LABELS + PANEL * column
        parts.append(f'<text x="{left}" y="18" font-weight="bold">{escape(title)}</text>')
        for name, ratio in ratios.items():
            top, colour = TOP + ROW * names.index(name), "#1f6fb2" if name.lower().lstrip("`").startswith("readback") else "#9aa5b1"
            parts.append(f'<rect x="{left}" y="{top + 2}" width="{ratio * scale:.1f}" height="{ROW - 6}" fill="{colour}"/>'
                         f'<text x="{left + ratio * scale + 5:.1f}" y="{top + 14}">{ratio:.2f}</text>')
    return "\n".join(parts) + "\n</svg>\n"
