"""What one would write without this package: integer and linear programs, solved by HiGHS."""

from itertools import permutations
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import LinearConstraint, linprog, milp


def incidence(sets: list[list[int]], columns: int) -> Any:
    rows = np.repeat(np.arange(len(sets)), [len(S) for S in sets])
    return sparse.csr_array(
        (np.ones(len(rows)), (rows, np.concatenate(sets))), (len(sets), columns)
    )


def ef1_program(values: np.ndarray, structure: Any, seconds: float) -> list[list[int]] | None:
    """EF1 bundles under (goods, capacity) limits or {good: roles}; None if time runs out.

    A binary x gives each agent a good, or a good in a role. For each pair of agents a continuous y,
    at most x and at most 1 in all, removes a good from the envied bundle. There is no objective.
    """
    n, m = values.shape
    good_of, limits = np.arange(m), structure
    if isinstance(structure, dict):
        good_of, role = np.array([(g, r) for g, roles in structure.items() for r in set(roles)]).T
        limits = [(np.flatnonzero(role == r), 1) for r in np.unique(role)]
    holds = incidence([np.flatnonzero(good_of == g) for g in range(m)], len(good_of))
    pairs, unit = list(permutations(range(n), 2)), np.eye(n)
    bundle = [sparse.kron(unit[[i]], holds, "csr") for i in range(n)]
    envy = sparse.vstack(
        [sparse.csr_array(values[[i]]) @ (bundle[j] - bundle[i]) for i, j in pairs]
    )
    blocks = [
        [sum(bundle), None],
        [sparse.kron(unit, incidence([S for S, _ in limits], len(good_of))), None],
        [envy, -sparse.block_diag([values[[i]] for i, _ in pairs])],
        [-sparse.vstack([bundle[j] for _, j in pairs]), sparse.eye(m * len(pairs))],
        [None, sparse.kron(sparse.eye(len(pairs)), np.ones((1, m)))],
    ]
    upper = np.r_[
        np.ones(m), [u for _, u in limits] * n, [0] * (m + 1) * len(pairs), [1] * len(pairs)
    ]
    lower = np.where(np.arange(len(upper)) < m, 1, -np.inf)
    matrix, binary = sparse.bmat(blocks, "csr"), n * len(good_of)
    x = milp(
        np.zeros(matrix.shape[1]),
        integrality=np.arange(matrix.shape[1]) < binary,
        bounds=(0, 1),
        constraints=LinearConstraint(matrix, lower, upper),
        options={"time_limit": seconds},
    ).x
    return None if x is None else [good_of[row > 0.5].tolist() for row in x[:binary].reshape(n, -1)]


def general_lp(values: np.ndarray, allowed: np.ndarray, limits: list[Any]) -> list[list[int]]:
    """The fractional Nash optimum, by 30 tangents to the logarithm, rounded by a second LP."""
    n, m = values.shape
    each, eye = sparse.kron(np.ones((1, n)), sparse.eye(m)), sparse.eye(n)
    within = sparse.kron(eye, incidence([S for S, _ in limits], m))
    utility, room = sparse.block_diag(list(values[:, None])), [u for _, u in limits] * n
    bounds = np.c_[np.zeros(n * m), allowed.ravel()]
    points = np.geomspace(0.5, 2, 30) * values.mean() * m / n
    tangents = sparse.kron(-1 / points[:, None], eye), sparse.kron(np.ones((30, 1)), eye)
    nothing = sparse.csr_array((n, n))
    fractional = linprog(
        np.r_[np.zeros(n * m + n), -np.ones(n)],
        sparse.bmat([[within, None, None], [None, *tangents]]),
        np.r_[room, np.repeat(np.log(points) - 1, n)],
        sparse.bmat([[each, None, None], [utility, -eye, nothing]]),
        np.r_[np.ones(m), np.zeros(n)],
        np.r_[bounds, [[0, np.inf]] * (2 * n)],
    ).x[n * m : n * m + n]
    x = linprog(-(values / fractional[:, None]).ravel(), within, room, each, np.ones(m), bounds).x
    return [np.flatnonzero(row > 0.5).tolist() for row in x.reshape(n, m)]
