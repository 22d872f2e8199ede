"""Draws every method's PSNR against its time."""
import statistics
from pathlib import Path
from typing import Dict, List, Tuple

from matplotlib.figure import Figure

# As published for Set12 at σ = 25 by Zhang, Zuo, Chen, Meng and Zhang (2017).
BM3D_PSNR = 29.97

# The least distance between two labels, in dB.
LABEL_HEIGHT = 0.24


def quality_against_time(methods: Dict[str, Tuple[float, float]], file: Path) -> None:
    """Takes each method's time in milliseconds and its PSNR."""
    figure = Figure(figsize=(9, 6), dpi=100, layout="tight")
    axes = figure.subplots()
    axes.set(xscale="log", xlabel="Time for a 6-megapixel grey frame on one core (ms)", ylabel="PSNR on Set12 at σ = 25 (dB)")
    axes.axhline(BM3D_PSNR, color="grey", linestyle="--", linewidth=1)
    axes.text(0.01, BM3D_PSNR + 0.06, "BM3D, as published", color="grey", transform=axes.get_yaxis_transform())
    placed: List[Tuple[float, float]] = []
    for name, (time, psnr) in sorted(methods.items(), key=lambda item: -item[1][1]):
        neighbours = [other for other, other_psnr in methods.values() if abs(other_psnr - psnr) < 0.3 and 0.6 < other / time < 1.6]
        # In a cluster of points, the faster ones are labelled on its left and the others on its right.
        on_left = time < statistics.median(neighbours)
        x, y = min(neighbours) / 1.2 if on_left else max(neighbours) * 1.2, psnr
        for other_x, other_y in placed:
            if 0.75 < other_x / x < 1.33:
                y = min(y, other_y - LABEL_HEIGHT)
        placed.append((x, y))
        axes.plot(time, psnr, "o", color="tab:blue", markersize=5)
        axes.annotate(name.replace(":transform=", ", "), (time, psnr), (x, y), ha="right" if on_left else "left", va="center", fontsize=9,
                      arrowprops={"arrowstyle": "-", "color": "silver", "relpos": (int(on_left), 0.5)})
    axes.margins(x=0.18)
    axes.grid(alpha=0.3)
    figure.savefig(file)
