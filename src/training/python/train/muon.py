"""Muon (Jordan and others, 2024): momentum, with each layer's step made nearly orthogonal."""
from typing import Iterable

import torch
from torch import Tensor

MOMENTUM = 0.95

# The authors' coefficients for a Newton-Schulz step, which pushes every singular value towards 1.
LINEAR, CUBIC, QUINTIC = 3.4445, -4.7750, 2.0315
NEWTON_SCHULZ_STEPS = 5


def orthogonalised(matrix: Tensor) -> Tensor:
    if matrix.shape[0] > matrix.shape[1]:
        return orthogonalised(matrix.T).T
    matrix = matrix / (matrix.norm() + 1e-12)
    for _ in range(NEWTON_SCHULZ_STEPS):
        gram = matrix @ matrix.T
        matrix = torch.addmm(matrix, torch.addmm(gram, gram, gram, beta=CUBIC, alpha=QUINTIC), matrix, beta=LINEAR)
    return matrix


class Muon(torch.optim.Optimizer):
    """For the weights of convolutions, stored with channels last."""

    def __init__(self, weights: Iterable[Tensor], rate: float, decay: float) -> None:
        super().__init__(weights, {"lr": rate, "decay": decay})

    def step(self) -> None:
        for group in self.param_groups:
            for weight in group["params"]:
                gradient = weight.grad.permute(0, 2, 3, 1).flatten(1)
                velocity = self.state[weight].setdefault("velocity", torch.zeros_like(gradient))
                velocity.mul_(MOMENTUM).add_(gradient)
                change = orthogonalised(gradient.add(velocity, alpha=MOMENTUM))
                stored = weight.data.permute(0, 2, 3, 1)
                size = group["lr"] * max(1, change.shape[0] / change.shape[1]) ** 0.5
                stored.mul_(1 - group["lr"] * group["decay"]).sub_(change.reshape(stored.shape), alpha=size)
