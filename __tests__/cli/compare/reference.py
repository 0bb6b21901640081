# The expected values of statistics.test.js: python3 reference.py > reference.json
import json

import numpy as np
import scipy
from scipy import stats

random = np.random.default_rng(1)

tests = []
for sizes, trim, shift, spread in [
    ((5, 5), 0.2, 0.5, 1),
    ((10, 10), 0.2, 0.0, 1),
    ((10, 10), 0.2, 0.22, 1),
    ((10, 10), 0.1, 3.0, 1),
    ((7, 23), 0.2, -0.3, 4),
    ((10, 6), 0.0, 0.2, 0.2),
    ((40, 40), 0.1, 0.05, 2),
]:
    first = random.lognormal(0, 0.1, sizes[0]).round(3)
    second = (random.lognormal(0, 0.1 * spread, sizes[1]) + shift).round(3)
    result = stats.ttest_ind(second, first, equal_var=False, trim=trim)
    tests.append({
        "first": list(first), "second": list(second), "trim": trim,
        "t": result.statistic, "freedom": result.df, "p": result.pvalue,
    })


def power(size, effect, level):
    freedom = 2 * size - 2
    return stats.nct.sf(stats.t.isf(level / 2, freedom), freedom, effect * (size / 2) ** 0.5)


sizes = [
    {"effect": effect, "level": level, "size": next(n for n in range(3, 1000) if power(n, effect, level) >= 0.8)}
    for effect, level in [(0.5, 0.05), (1, 0.001), (2, 0.001), (0.3, 0.01)]
]

print(json.dumps({"scipy": scipy.__version__, "tests": tests, "sizes": sizes}))
