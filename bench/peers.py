"""What an analyst would do without krca. Run by the benchmark program beside it.

  peers.py script CSV K OUT     read, cluster with scikit-learn, write the labels
  peers.py sweep CSV OUT        the same for the k from 2 to 10 with the best silhouette
  peers.py objective CSV OUT    the objective of those clusters under ranking centroids
  peers.py iteration CSV K      milliseconds per iteration of scikit-learn and of faiss
"""
import sys
import time

import pandas as pd

ITERATIONS = 20


def ranks(table):
    return table.filter(like="item_")


def script(csv, k, out):
    from sklearn.cluster import KMeans

    table = pd.read_csv(csv)
    labels = KMeans(int(k), n_init=1, random_state=1).fit_predict(ranks(table))
    pd.DataFrame({"id": table["id"], "cluster": labels}).to_csv(out, index=False)


def sweep(csv, out):
    from sklearn.cluster import KMeans
    from sklearn.metrics import silhouette_score

    table = pd.read_csv(csv)
    x = ranks(table).to_numpy()
    fits = [KMeans(k, n_init=10, random_state=1).fit_predict(x) for k in range(2, 11)]
    labels = max(fits, key=lambda labels: silhouette_score(x, labels))
    pd.DataFrame({"id": table["id"], "cluster": labels}).to_csv(out, index=False)


def objective(csv, out):
    x, labels = ranks(pd.read_csv(csv)).to_numpy(), pd.read_csv(out)["cluster"].to_numpy()
    total = 0
    for label in set(labels):
        rows = x[labels == label]
        centroid = rows.sum(axis=0).argsort(kind="stable").argsort() + 1
        total += int(((rows - centroid) ** 2).sum())
    print(total)


def per_iteration(fit):
    """Subtracts a one-iteration fit, so that the peer's set-up is not held against it."""

    def timed(limit):
        started = time.perf_counter()
        iterations = fit(limit)
        return time.perf_counter() - started, iterations

    short, _ = min(timed(1) for _ in range(2))
    long, iterations = min(timed(1 + ITERATIONS) for _ in range(2))
    if iterations <= ITERATIONS // 2:
        return float("inf")  # it converged too soon for the difference to be more than noise
    return 1000 * (long - short) / (iterations - 1)


def iteration(csv, k):
    import faiss
    import numpy as np
    from sklearn.cluster import KMeans

    # float32 is the peers' fastest type.
    x, k = np.ascontiguousarray(ranks(pd.read_csv(csv)).to_numpy(), dtype="float32"), int(k)

    def with_sklearn(limit):
        return KMeans(k, init=x[:k], n_init=1, max_iter=limit, tol=0).fit(x).n_iter_

    def with_faiss(limit):
        faiss.Kmeans(x.shape[1], k, niter=limit, max_points_per_centroid=len(x)).train(x)
        return limit

    print(per_iteration(with_sklearn), per_iteration(with_faiss))


if __name__ == "__main__":
    commands = {"script": script, "sweep": sweep, "objective": objective, "iteration": iteration}
    commands[sys.argv[1]](*sys.argv[2:])
