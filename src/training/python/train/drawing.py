"""Synthetic pictures, for what the photographs lack: text, fine periodic patterns, halftones and dense texture."""
import string
from typing import Tuple

import numpy
from numpy.random import Generator
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

# Rows × columns × RGB, from 0 to 255.
Picture = NDArray[numpy.float32]

SIDE = 320
FONTS = ["DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSerif.ttf", "DejaVuSerif-Bold.ttf", "DejaVuSansMono.ttf"]


def log_uniform(random: Generator, least: float, most: float) -> float:
    return float(numpy.exp(random.uniform(numpy.log(least), numpy.log(most))))


def blurred(picture: Picture, deviation: float) -> Picture:
    return ndimage.gaussian_filter(picture, (deviation, deviation, 0)[:picture.ndim], truncate=3)


def smooth_field(random: Generator, cells: int) -> Picture:
    """Random values near ±1 that change `cells` times across the picture."""
    coarse = Image.fromarray(random.standard_normal((cells, cells), numpy.float32))
    return numpy.asarray(coarse.resize((SIDE, SIDE), Image.BICUBIC))


def colour_of(random: Generator, photograph: Picture, gain: float = 1) -> Tuple[int, ...]:
    return tuple(int(min(value * gain, 255)) for value in photograph[random.integers(SIDE), random.integers(SIDE)])


def text(random: Generator, photograph: Picture) -> Picture:
    """A page or a screen, sharp or as if scanned."""
    paper: Tuple[int, ...] = (int(random.integers(200, 256)),) * 3
    ink: Tuple[int, ...] = (int(random.integers(0, 70)),) * 3
    if random.random() < 0.25:
        paper, ink = colour_of(random, photograph, 0.4), tuple(random.integers(130, 256, 3).tolist())
    page = Image.new("RGB", (SIDE, SIDE), paper)
    draw = ImageDraw.Draw(page)
    draw.fontmode = "1" if random.random() < 0.2 else "L"
    size = round(log_uniform(random, 8, 30))
    font = ImageFont.truetype(random.choice(FONTS), size)
    letters = list(string.ascii_lowercase * 4 + string.ascii_uppercase + string.digits + ".,-()" + " " * 25)
    for top in range(0, SIDE, round(size * random.uniform(1.05, 1.6))):
        draw.text((-random.integers(size), top), "".join(random.choice(letters, 90)), ink, font)
    for _ in range(random.integers(6)):
        draw.rectangle(numpy.sort(random.integers(SIDE, size=(2, 2)), axis=0).ravel().tolist(), outline=ink)
    if random.random() < 0.5:
        return numpy.asarray(page, numpy.float32)
    scanned = page.rotate(random.uniform(-4, 4), Image.BICUBIC, fillcolor=paper)
    return blurred(numpy.asarray(scanned, numpy.float32), random.uniform(0.2, 0.9))


def dead_leaves(random: Generator, photograph: Picture) -> Picture:
    """Discs or blades that hide each other, from pebbles and grass to large shapes."""
    side = 3 * SIDE
    canvas = Image.new("RGB", (side, side), colour_of(random, photograph))
    draw = ImageDraw.Draw(canvas)
    smallest, contrast, blades = log_uniform(random, 2, 12), log_uniform(random, 0.1, 0.7), random.random() < 0.35
    palette = photograph if random.random() < 0.5 else blurred(photograph, 60)
    direction, spread = random.uniform(0, numpy.pi), log_uniform(random, 0.2, 2)
    for _ in range(int(0.4 * (side / smallest) ** 2 / 2)):
        x, y = random.uniform(0, side, 2)
        radius = min(smallest / numpy.sqrt(1 - random.random()), 14 * smallest)
        colour = colour_of(random, palette, numpy.exp(contrast * random.standard_normal()))
        if blades:
            angle = direction + spread * random.standard_normal()
            draw.line((x, y, x + 6 * radius * numpy.cos(angle), y + 6 * radius * numpy.sin(angle)), colour, round(smallest))
        else:
            draw.ellipse((x - radius, y - radius, x + radius, y + radius), colour)
    return numpy.asarray(canvas.resize((SIDE, SIDE), Image.LANCZOS), numpy.float32)


def wave(random: Generator, period: float, angle: float, bend: float) -> Picture:
    y, x = numpy.mgrid[:SIDE, :SIDE]
    distance = x * numpy.cos(angle) + y * numpy.sin(angle) + bend * (smooth_field(random, 5) + 0.15 * smooth_field(random, 14))
    return numpy.sin(2 * numpy.pi * distance / period)


def stripes(random: Generator, photograph: Picture) -> Picture:
    """Patches of bent stripes and checks on a photograph, as on cloth, roofs and fields."""
    picture = photograph
    for _ in range(4):
        period, angle, bend = log_uniform(random, 2.6, 14), random.uniform(0, numpy.pi), log_uniform(random, 0.5, 14)
        pattern = wave(random, period, angle, bend)
        if random.random() < 0.35:
            pattern = 0.7 * (pattern + wave(random, period * random.uniform(1, 1.5), angle + random.uniform(1, 2), bend))
        if period > 6 and random.random() < 0.5:
            pattern = numpy.tanh(2.5 * pattern + random.uniform(-1.5, 1.5))
        depth = log_uniform(random, 0.06, 0.6) * numpy.exp(0.3 * smooth_field(random, 8))
        cloth = blurred(photograph, log_uniform(random, 0.5, 6)) * random.uniform(0.7, 1.2) + random.uniform(0, 30)
        inside = numpy.clip(40 * (smooth_field(random, 5) - 0.4), 0, 1)[..., None]
        picture = picture + inside * (cloth * (1 + depth * pattern)[..., None] - picture)
    return picture.clip(0, 255).astype(numpy.float32)


def halftone(random: Generator, photograph: Picture) -> Picture:
    """A photograph as a printer screens or dithers it."""
    if random.random() < 0.4:
        dithered = Image.fromarray(photograph.astype(numpy.uint8)).convert("1" if random.random() < 0.6 else "P")
        return blurred(numpy.asarray(dithered.convert("RGB"), numpy.float32), random.choice([0, 0.6]))
    period, angle, turn = random.uniform(3, 9), random.uniform(0, numpy.pi), random.choice([0, numpy.pi / 6])
    screens = [wave(random, period, angle + c * turn, 0) + wave(random, period, angle + c * turn + numpy.pi / 2, 0) for c in range(3)]
    dots = 255 * numpy.clip(0.5 + 4 * (photograph / 255 - 0.5 - numpy.stack(screens, axis=2) / 4), 0, 1)
    return blurred(dots.astype(numpy.float32), random.uniform(0.2, 0.8))


KINDS = [stripes] * 5 + [dead_leaves] * 3 + [text] * 2 + [halftone]
