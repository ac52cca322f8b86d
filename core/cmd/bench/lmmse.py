"""Local MMSE's statistics in vectorised numpy. Reads a job on standard input; prints b, v and the least time taken.

The covariances, their roots and the white draws are made beforehand and not timed."""
import json
import sys
import time

import numpy as np

job = json.load(sys.stdin)
gain, angle, n = np.array(job["gain"]), np.array(job["angle"]), job["antennas"]
aps, users = gain.shape
eye, noise, draws = np.eye(n), job["pilot_noise"], job["draws"]

offsets, weights = np.polynomial.hermite_e.hermegauss(200)
lags = np.subtract.outer(np.arange(n), np.arange(n))
sines = np.sin(angle[..., None] + job["spread"] * offsets)
covariance = gain[..., None, None] * (np.exp(1j * np.pi * lags[..., None] * sines[:, :, None, None]) @ weights) / weights.sum()
estimated = covariance @ np.linalg.solve(covariance + noise * eye, covariance)
error = covariance - estimated
values, vectors = np.linalg.eigh(estimated)
root = vectors * np.sqrt(values.clip(0))[..., None, :]
rng = np.random.default_rng(1)
white = (rng.normal(size=(aps, users, n, draws)) + 1j * rng.normal(size=(aps, users, n, draws))) / np.sqrt(2)


def row(l):
    h = np.ascontiguousarray((root[l] @ white[l]).transpose(2, 1, 0))  # draw, antenna, user
    adjoint = h.conj().transpose(0, 2, 1)
    u = np.linalg.solve(h @ adjoint + (error[l].sum(axis=0) + noise * eye), h)
    products, beams = adjoint @ u, np.ascontiguousarray(u.transpose(2, 1, 0))
    outer = beams @ beams.conj().transpose(0, 2, 1) / draws
    norm = np.einsum("inn->i", outer).real
    b = np.einsum("dkk->k", products).real / draws / np.sqrt(norm)
    v = (products.real**2 + products.imag**2).mean(axis=0) + np.einsum("knm,imn->ki", error[l], outer).real
    return b, v / norm - np.diag(b**2)


seconds = []
for _ in range(10):
    start = time.perf_counter()
    rows = [row(l) for l in range(aps)]
    seconds.append(time.perf_counter() - start)
json.dump({"b": [b.tolist() for b, _ in rows], "v": [v.tolist() for _, v in rows], "seconds": min(seconds), "version": np.__version__}, sys.stdout)
