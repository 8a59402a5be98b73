"""Which points of a series are drawn."""

from dataclasses import replace

import numpy as np

from pgnb_widgets._model.content import Plot, Series

MOST_POINTS, MOST_VERTICES = 400, 1000


def drawable(series: Series, plot: Plot) -> Series:
    """The series thinned out, without what a log axis or a scatter mark cannot show."""
    x, y = (np.array(values, dtype=float, ndmin=1) for values in np.broadcast_arrays(series.x, series.y))
    bad = ~(np.abs(x) < 1e300) | ~(np.abs(y) < 1e300) | (plot.log_x & (x <= 0)) | (plot.log_y & (y <= 0))
    x[bad] = y[bad] = np.nan
    keep = np.arange(len(x))
    if series.kind in ("points", "rings"):
        keep = keep[~bad]
        if len(keep) > MOST_POINTS:  # an even sample, and the outliers that one would want to click on
            order = keep[np.argsort(y[keep])]
            keep = np.unique(np.concatenate([keep[:: 1 + len(keep) // (MOST_POINTS - 40)], order[:20], order[-20:]]))
    elif len(keep) > MOST_VERTICES:  # each stretch keeps its highest and lowest point
        size = 1 + 2 * len(keep) // MOST_VERTICES
        starts = keep[: len(keep) - size + 1 : size]
        blocks = y[: len(starts) * size].reshape(-1, size)
        keep = np.unique(
            np.concatenate([keep[[0, -1]], starts + blocks.argmin(axis=1), starts + blocks.argmax(axis=1)])
        )
    return replace(series, x=x[keep], y=y[keep], rows=None if series.rows is None else series.rows[keep])
