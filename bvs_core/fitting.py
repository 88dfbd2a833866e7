"""From data and a prior to a posterior."""

from collections.abc import Mapping, Sequence

from .arrays import Progress
from .datasets.dataset import Dataset
from .datasets.simulation import simulate
from .engines import Exact, Gibbs, Method
from .errors import InputError, listed, quoted
from .hyperpriors import Beta
from .knowledge import ALWAYS, PRIOR_ODDS
from .parts import Part
from .posterior.always import with_kept_variables
from .posterior.posterior import Posterior
from .priors import PRIORS, ContinuousMixture, PointMass, Prior
from .settings import Setting
from .streams import checked_seed

_SWITCH = Setting("Switch", "On or off.")


def fit(
    data: Dataset,
    prior: Prior | None = None,
    method: Method | None = None,
    seed: int = 0,
    standardize: bool = True,
    intercept: bool = True,
    *,
    always: Sequence[str] = (),
    prior_odds: Mapping[str, float] | None = None,
    progress: Progress | None = None,
) -> Posterior:
    """The posterior of `data` under `prior` (the point mass if None), by `method` (the prior's usual one).

    Hyperparameters apply to the working scale: X and y are centred if there is an `intercept`, and divided
    by their SDs if `standardize`. Results are in the data's own units.
    The variables in `always` get a flat prior, and stay in every model. `prior_odds` multiplies single
    variables' prior odds of inclusion.
    `progress` is called now and then with the share done; an exception raised in it stops the work.
    """
    prior = PointMass() if prior is None else prior
    _check_arguments(data, prior, method)
    standardize, intercept = (
        _SWITCH.checked("standardize", standardize),
        _SWITCH.checked("intercept", intercept),
    )
    method, seed, progress = (
        method or prior.methods[0](),
        checked_seed(seed),
        progress or (lambda share: None),
    )
    always, odds = ALWAYS.checked("always", always), PRIOR_ODDS.checked("prior_odds", prior_odds)
    if always or odds:
        data = data.knowing(always or data.always, dict(odds or data.prior_odds))
    free, working = data.free, data.adjusted(standardize, intercept)
    notes, prior = [*prior.notes(free), *_notes_on_knowledge(data, prior)], prior.resolved(free)
    if reason := method.refusal(prior, free):
        raise InputError(reason)
    estimate = method.run(prior, free, working, seed, progress)
    post = Posterior(free, prior, method, seed, working, estimate, notes)
    if not data.always:
        return post
    whole = data.working(standardize, intercept)
    return Posterior(data, prior, method, seed, whole, with_kept_variables(post), notes, post)


def _notes_on_knowledge(data: Dataset, prior: Prior) -> list[str]:
    notes = [f"Always in the model, with a flat prior: {listed(data.always)}."] * bool(data.always)
    if factors := [f"{name} × {factor:g}" for name, factor in data.free.prior_odds]:
        ignored = prior.lacks(Part.INCLUSION)
        told = f"Prior odds: {listed(factors)}."
        if isinstance(getattr(prior, "pi", None), Beta):
            told += " Since π is learned, that moves the other variables' prior probabilities too."
        notes.append(f"{ignored} So the prior odds have no effect." if ignored else told)
    return notes


def _check_arguments(data: object, prior: object, method: object) -> None:
    if not isinstance(data, Dataset):
        raise InputError(f"data must be a Dataset, not {type(data).__name__}. Make one with Dataset(X, y).")
    if not isinstance(prior, Prior):
        choices = listed(f"{kind.__name__}()" for kind in PRIORS.values())
        raise InputError(f"prior must be one of {choices}, not {quoted(prior)}.")
    if method is not None and type(method) not in prior.methods:
        choices = " or ".join(f"{kind.__name__}()" for kind in prior.methods)
        given = f"{type(method).__name__}()" if isinstance(method, Method) else quoted(method)
        raise InputError(f"{type(prior).__name__} cannot be computed by {given}. Use {choices}.")


def warm_up(prior: Prior | None = None, method: Method | None = None) -> None:
    """Compile, or load from disk, what one prior and method need for dense data; or else what all do."""
    if prior is not None and method is not None:
        usual, data = type(prior)(), simulate(n=20, p=4)
        if not method.quickest_alike().refusal(usual, data):
            fit(data, usual, method.quickest_alike()).draws()
        return
    for kind in PRIORS.values():
        warm_up(kind(), kind.methods[0]())
    warm_up(ContinuousMixture(), Gibbs(sampler="single-site"))
    warm_up(PointMass(), Exact())
