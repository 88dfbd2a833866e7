"""A scenario's settings as a user has left them, from a link and back."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from ..datasets.dataset import Dataset
from ..datasets.examples import examples, load_dataset
from ..datasets.simulation import Simulation
from ..engines import Method
from ..errors import InputError, counted, listed, quoted
from ..priors import PRIORS, Prior
from ..scenario import Scenario
from ..settings import Configured, Setting
from .parameter import LEARNED, Parameter, Values, as_text, changed, flat, parameters, take

SIMULATED = "simulated"
UPLOAD = "upload"  # all that a link says of the user's own data
FILE_NEEDED = (
    "These settings were made for an uploaded file, and a link never carries one. The file is needed."
)
MOST_CELLS = 10_000_000
NAMING = tuple(name for name, one in parameters(Scenario).items() if one.setting.of_variables)

Owner = TypeVar("Owner", bound=Configured)


def _flattened(item: Configured) -> Values:
    values = {}
    for parameter in parameters(type(item)).values():
        value = getattr(item, parameter.field)
        if parameter.setting.per_block:
            pair = value if isinstance(value, tuple) else (value, value)
            if len(pair) != 2:
                raise InputError(f"A link holds {parameter.key} for one or two blocks, not {len(pair)}.")
            for each, one in zip(parameter.by_block, pair, strict=True):
                values[each.key] = flat(each.setting, one)
            continue
        values[parameter.key] = flat(parameter.setting, value)
        if isinstance(value, Configured):
            values |= {part.key: getattr(value, part.field) for part in parameter.parts}
    return values


def _made(owner: type[Owner], values: Values) -> Owner:
    arguments = {}
    for parameter in parameters(owner).values():
        value = parameter.value(values)
        if value == LEARNED:
            parts = {part.field: part.value(values) for part in parameter.parts}
            value = replace(parameter.setting.hyperprior, **parts)
        arguments[parameter.field] = None if value == parameter.setting.unset else value
    item = owner(**arguments)
    if isinstance(item, Simulation) and item.cells > MOST_CELLS:
        raise InputError(f"n × p is over the dashboard's limit of {MOST_CELLS:,} cells. Lower n or p.")
    return item


def _settled(owner: type[Owner], values: Values, problems: list[str]) -> Owner:
    """The values as an `owner`. Where they clash, one gives way to its default, and `problems` says so."""
    try:
        return _made(owner, values)
    except InputError as error:
        clash = error
    repairs = []
    for parameter in reversed(parameters(owner).values()):
        try:
            item = _made(owner, values | {parameter.key: parameter.default})
        except InputError:
            continue
        if parameter.field in item.idle():
            return item
        repairs.append((item, f"{parameter.key} = {as_text(parameter.default)}"))
    item, stand_in = repairs[0] if repairs else (owner(), "the defaults")
    problems.append(f"{clash} Meanwhile the results are for {stand_in}.")
    return item


def _with_known_names(scenario: Scenario, problems: list[str]) -> Scenario:
    """Less any variable that the data do not have."""
    data = scenario.data
    if isinstance(data, Simulation):
        names = {f"x{j + 1}" for j in range(data.p)} | {f"z{j + 1}" for j in range(data.p2 * data.two_blocks)}
    else:
        names = set((load_dataset(data) if isinstance(data, str) else data).names)
    always = tuple(name for name in scenario.always if name in names)
    odds = tuple(pair for pair in scenario.prior_odds if pair[0] in names)
    if unknown := [
        quoted(name) for name in (*scenario.always, *dict(scenario.prior_odds)) if name not in names
    ]:
        problems.append(
            f"These data have no variable {listed(unknown)}. Meanwhile what is known of that is left out."
        )
    if len(always) == len(names):
        problems.append("always keeps every variable, so there is nothing to select. Meanwhile none is kept.")
    return replace(scenario, always=always if len(always) < len(names) else (), prior_odds=odds)


def _choice(key: str, name: str, meaning: str, choices: Mapping[str, str]) -> Parameter:
    return Parameter(key, key, Setting(name, meaning, choices=choices), next(iter(choices)))


def prior_choice() -> Parameter:
    meaning = "What you believe about the coefficients before the data."
    return _choice("prior", "Prior", meaning, {key: prior.label for key, prior in PRIORS.items()})


def data_choice(upload: bool = True) -> Parameter:
    titles = {SIMULATED: "Simulated"} | {name: example.title for name, example in examples().items()}
    meaning = "A simulation, whose truth is known, a real data set, or a file from the Data page."
    return _choice("data", "Data", meaning, titles | ({UPLOAD: "Your file"} if upload else {}))


def method_choice(prior: type[Prior]) -> Parameter:
    # One word each, so that three fit side by side.
    labels = {method.key: method.label.split()[0] for method in prior.methods}
    meaning = f"How the posterior is computed: {', '.join(method.label for method in prior.methods)}."
    return _choice("method", "Method", meaning, labels)


@dataclass
class Draft:
    """Settings as a user has left them: each valid alone, though together they may clash.

    It also keeps those not now in use, such as another prior's, so that nothing is lost by switching.
    """

    shared: Values = field(default_factory=dict)
    by_prior: dict[str, Values] = field(default_factory=dict)

    @property
    def prior(self) -> type[Prior]:
        return PRIORS[prior_choice().value(self.shared)]

    @property
    def own(self) -> Values:
        """The settings of the chosen prior and of its methods."""
        return self.by_prior.setdefault(self.prior.key, {})

    @property
    def method(self) -> type[Method]:
        key = method_choice(self.prior).value(self.own)
        return next(method for method in self.prior.methods if method.key == key)

    @property
    def simulated(self) -> bool:
        return data_choice().value(self.shared) == SIMULATED

    @property
    def uploaded(self) -> bool:
        return data_choice().value(self.shared) == UPLOAD

    @property
    def upload(self) -> Dataset | None:
        """The user's own data, whether or not they are in use. No link parameter reads or writes them."""
        return self.shared.get(UPLOAD)

    @property
    def needs_file(self) -> bool:
        return self.uploaded and self.upload is None

    @property
    def two_blocks(self) -> bool:
        return self.simulated and parameters(Simulation)["two_blocks"].value(self.shared)

    def _second_block(self) -> list[Parameter]:
        return [one.by_block[1] for one in parameters(self.prior).values() if one.setting.per_block]

    def in_use(self) -> Iterator[tuple[Parameter, Values]]:
        """Lazy, so that a choice just read from a link decides which parameters follow it."""
        yield prior_choice(), self.shared
        yield from ((parameter, self.own) for parameter in parameters(self.prior).values())
        yield data_choice(), self.shared
        if self.simulated:
            yield from ((parameter, self.shared) for parameter in parameters(Simulation).values())
        if self.two_blocks:
            yield from ((parameter, self.own) for parameter in self._second_block())
        yield from ((parameter, self.shared) for parameter in parameters(Scenario).values())
        yield method_choice(self.prior), self.own
        yield from ((parameter, self.own) for parameter in parameters(self.method).values())

    @classmethod
    def read(cls, link: Mapping[str, str]) -> tuple["Draft", list[str]]:
        """The settings in a link, and a message for each value that could not be used."""
        draft, rest = cls(), dict(link)
        problems: list[str] = []
        for parameter, values in draft.in_use():
            take(parameter, rest, values, problems)
        if rest:
            names = listed(quoted(key) for key in rest)
            problems.append(f"Left out of the link, as no setting of this prior, method or data: {names}.")
        return draft, problems

    @classmethod
    def of(cls, scenario: Scenario) -> "Draft":
        source = UPLOAD if isinstance(scenario.data, Dataset) else scenario.data
        data = {"data": source} if isinstance(source, str) else _flattened(source)
        own = _flattened(scenario.prior) | {"method": scenario.method.key} | _flattened(scenario.method)
        shared = {"prior": scenario.prior.key} | data | _flattened(scenario)
        return cls(shared | ({UPLOAD: scenario.data} if source == UPLOAD else {}), {scenario.prior.key: own})

    def change(self, new: Values) -> None:
        """Set some link parameters of the scenario, its prior or its method."""
        for key, value in new.items():
            (self.shared if key in parameters(Scenario) else self.own)[key] = value

    def link(self, private: bool = False) -> dict[str, str]:
        """The prior's name, and every setting in use that differs from its default.

        Only a `private` one, which never reaches an address or a file, names an upload's columns.
        """
        link = {"prior": self.prior.key}
        for parameter, values in self.in_use():
            link |= changed(parameter, values)
        return link if private else public(link)

    def scenario(self) -> tuple[Scenario, list[str]]:
        """The nearest valid scenario, and a message for each clash that it had to get round."""
        problems: list[str] = []
        data = self._data(problems)
        prior = _settled(self.prior, self.own, problems)
        if isinstance(data, Simulation) and data.two_blocks:
            prior = self._for_two_blocks(prior)
        method = _settled(self.method, self.own, problems)
        scenario = replace(_made(Scenario, self.shared), data=data, prior=prior, method=method)
        if scenario.log_y and not isinstance(data, Simulation):
            table = load_dataset(data) if isinstance(data, str) else data
            if not table.can_be_logged:
                problems.append(
                    "The response has values below zero, so it has no logarithm. It is fitted as it is."
                )
                scenario = replace(scenario, log_y=False)
        if scenario.always or scenario.prior_odds:
            scenario = _with_known_names(scenario, problems)
        return scenario, problems

    def _data(self, problems: list[str]) -> Simulation | Dataset | str:
        if self.needs_file:
            problems.append(f"{FILE_NEEDED} Meanwhile the data are simulated.")
            return Simulation()
        if self.simulated:
            return self._simulation(problems)
        return self.shared[UPLOAD if self.uploaded else "data"]

    def _for_two_blocks(self, prior: Prior) -> Prior:
        for parameter in self._second_block():
            first, second = getattr(prior, parameter.field), parameter.value(self.own)
            second = None if second == parameter.setting.unset else second
            pair: Values = {parameter.field: first if first == second else (first, second)}
            prior = replace(prior, **pair)
        return prior

    def _simulation(self, problems: list[str]) -> Simulation:
        p, wanted = (parameters(Simulation)[name].value(self.shared) for name in ("p", "n_effects"))
        if wanted > p and not self.shared.get("beta"):
            problems.append(
                f"n_effects = {wanted} true effects need as many predictors, but p = {p}. "
                f"Until you raise p, the data have {counted(p, 'true effect')}."
            )
        return _settled(Simulation, self.shared | {"n_effects": min(wanted, p)}, problems)


def public(link: Mapping[str, str]) -> dict[str, str]:
    """Without what would name an upload's columns."""
    return {key: text for key, text in link.items() if key not in NAMING or link.get("data") != UPLOAD}


def to_link(scenario: Scenario) -> dict[str, str]:
    return Draft.of(scenario).link()


def from_link(link: Mapping[str, str]) -> tuple[Scenario, list[str]]:
    """The scenario of any link, and a message for each thing in it that could not be used."""
    draft, problems = Draft.read(link)
    scenario, clashes = draft.scenario()
    return scenario, problems + clashes
