"""The draws as a netCDF file, laid out as ArviZ expects: chain, draw, predictor."""

import io

import numpy as np

from ..parts import Part
from ..posterior.posterior import Posterior

FILE_NAME = "draws.nc"
OPENING = f'import arviz, xarray\n\ndraws = xarray.load_dataset("{FILE_NAME}")\nprint(arviz.summary(draws))'
_MOST_CELLS = 10_000_000


def variables(post: Posterior) -> list[str]:
    """All of them; or, where the file would pass about 90 MB, the most prominent."""
    room = max(_MOST_CELLS // len(post.estimate.draws), 1)
    return [post.data.names[j] for j in np.sort(np.argsort(-post.prominence, kind="stable")[:room])]


def netcdf(post: Posterior) -> bytes:
    """`beta`, the indicators `gamma`, and `parameter_draws`. Independent draws stand as one chain."""
    from scipy.io import netcdf_file

    names = variables(post)
    chains = post.trace.count
    letters = np.array([name.encode(errors="replace") for name in names])
    sizes = {"chain": chains, "draw": len(post.estimate.draws) // chains, "predictor": len(names)}
    arrays = {
        "beta": post.draws(names).to_numpy(),
        **({"gamma": post.inclusion_draws(names).to_numpy(np.int8)} if post.has(Part.INCLUSION) else {}),
        **{name: column.to_numpy(float) for name, column in post.parameter_draws().items()},
    }
    buffer = io.BytesIO()
    with netcdf_file(buffer, "w", version=2) as file:
        for name, size in (sizes | {"letter": letters.itemsize}).items():
            file.createDimension(name, size)
        for name in ("chain", "draw"):
            file.createVariable(name, "i", [name])[:] = np.arange(sizes[name])
        labels = file.createVariable("predictor", "c", ["predictor", "letter"])
        labels[:], labels._Encoding = letters.view("S1").reshape(labels.shape), "utf-8"
        for name, values in arrays.items():
            variable = file.createVariable(name, values.dtype, list(sizes)[: values.ndim + 1])
            variable[:] = values.reshape(variable.shape)
        file.flush()
        return buffer.getvalue()
