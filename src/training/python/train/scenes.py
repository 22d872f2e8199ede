"""The clean pictures that training sees: the training photographs at several scales, and drawn ones."""
from pathlib import Path
from typing import List

import numpy
from numpy.random import Generator
from PIL import Image

from drawing import KINDS, SIDE, Picture

SCALES = (1.0, 0.75, 0.55)
HELD_OUT_EVERY = 11
DRAWINGS = 330
LUMA = numpy.array([0.299, 0.587, 0.114], numpy.float32)


def cut(random: Generator, picture: Picture, side: int) -> Picture:
    """A random square, turned and flipped."""
    top, left = (random.integers(length - side + 1) for length in picture.shape[:2])
    square = numpy.rot90(picture[top:top + side, left:left + side], random.integers(4))
    return square[::-1] if random.random() < 0.5 else square


def resized(picture: Picture, scale: float) -> Picture:
    size = (round(picture.shape[1] * scale), round(picture.shape[0] * scale))
    return numpy.stack([Image.fromarray(picture[..., c]).resize(size, Image.BICUBIC) for c in range(picture.shape[2])], axis=2)


class Scenes:
    """Every eleventh photograph is held out, to follow a training on pictures that it does not see."""

    def __init__(self, folder: Path, seed: int) -> None:
        files = sorted(folder.glob("*.png"))
        if len(files) < HELD_OUT_EVERY:
            raise SystemExit(f"train: {folder} does not hold the training pictures; set WAVESIFT_DATA")
        pictures = [numpy.asarray(Image.open(file).convert("RGB"), numpy.float32) for file in files]
        self.held_out: List[Picture] = pictures[::HELD_OUT_EVERY]
        seen = [picture for index, picture in enumerate(pictures) if index % HELD_OUT_EVERY]
        self.photographs = [resized(picture, scale) for picture in seen for scale in SCALES]
        random = numpy.random.default_rng(seed)
        self.drawings = [KINDS[index % len(KINDS)](random, cut(random, seen[index % len(seen)], SIDE)) for index in range(DRAWINGS)]

    def sample(self, random: Generator, side: int, drawn_share: float) -> Picture:
        """Of two squares, mostly the one with more detail: sky and blur would otherwise fill the batches."""
        pictures = self.drawings if random.random() < drawn_share else self.photographs
        large_enough = [picture for picture in pictures if min(picture.shape[:2]) >= side]
        squares = [cut(random, large_enough[random.integers(len(large_enough))], side) for _ in range(random.integers(1, 3))]
        square = max(squares, key=lambda one: float(numpy.abs(one[::4, 2:, 1] - one[::4, :-2, 1]).mean()))
        return square[..., random.permutation(3)] if random.random() < 0.15 else square
