"""States each classical model's formulas, for the report, the documents and the workbook."""

from collections.abc import Collection, Iterator, Mapping
from functools import partial
from typing import NamedTuple

from estimates.kinds.growth.summary import count_text
from estimates.reports.blocks import Block, Equation, Paragraph, Strong, Working
from estimates.reports.formulas import Expression, Notation, Quantity, derived, exp, letter, ln
from reliability.engine.growth.result import GrowthResult, ModelFit
from reliability.wording import growth as words
from reliability.wording.figures import NBSP, number
from reliability.wording.language import gettext as _

# Enough that working a line through by hand gives its result.
FIGURES = 6
_PRECISELY = partial(number, figures=FIGURES)


class LogQuantities(NamedTuple):
    failures: Quantity
    length: Quantity
    ahead: Quantity


class ModelQuantities(NamedTuple):
    parameters: Mapping[str, Quantity]
    rate: Quantity
    # A model of the gaps between failures has none of these, and the power model no scaled time.
    scaled_time: Quantity | None = None
    so_far: Quantity | None = None
    later: Quantity | None = None


def parameters_of(fit: ModelFit) -> dict[str, str]:
    return {name.replace("phi", "φ"): number(value, FIGURES) for name, value in (fit.parameters or {}).items()}


def working(result: GrowthResult, models: Collection[str] | None = None, with_method: bool = True) -> list[Block]:
    """Returns how the models are fitted, and then the formulas of these `models`, or else of all."""
    fits = {key: fit for key, fit in result.models.items() if fit.parameters}
    if not fits:
        return []
    given = _("The log has n = {count} failures in T = {time}. m(t) is the count expected by t, and λ(t) its slope.")
    length = words.amount(number(result.observed - result.since, FIGURES), result.unit)
    given = given.format(count=count_text(result.counted), time=length)
    if result.left_out:
        given += " " + _("Time counts from where the data left out ends.")
    blocks: list[Block] = [Paragraph(given), Working(list(_method(result, fits)), _meanings())]
    blocks *= with_method
    for key, fit in fits.items():
        if models is not None and key not in models:
            continue
        found = "; ".join(f"{letter}{NBSP}={NBSP}{value}" for letter, value in parameters_of(fit).items())
        blocks += [Paragraph((Strong(words.model_name(key)), f": {found}")), model_working(result, key)]
    return blocks


def model_working(result: GrowthResult, key: str) -> Working:
    return Working(list(_equations(result, log_quantities(result), key)), _meanings())


def _meanings() -> dict[str, str]:
    return {
        "a": _("the fitted scale of the number of failures"),
        "b": _("the fitted parameter of time"),
        "c": _("the fitted parameter of shape"),
        "D": _("the fitted failure rate at the start"),
        "φ": _("the fitted effect of one fault on the failure rate"),
        "N": _("the fitted number of faults at the start"),
        "n": _("the number of failures in the log"),
        "T": _("the time observed"),
        "x": _("Scaled time").lower(),
        "λ": _("the model's failure rate"),
        "m": _("the failures expected by a given time"),
        "t": _("the time of a failure"),
        "g": _("the gap before a failure"),
        "k": _("the failures counted in a period"),
        "Δm": _("the failures expected in a period"),
        "p": _("the number of parameters"),
        "L": _("the likelihood"),
    }


def _method(result: GrowthResult, fits: Mapping[str, ModelFit]) -> Iterator[Equation]:
    def stated(symbol: str, formula: str, letters: str) -> Quantity:
        return letter(symbol, Notation([formula], letters=letters.split()))

    of_times, of_periods = ("Σ ln λ(tᵢ) − m(T)", "λ t m T"), ("Σ (kᵢ ln Δmᵢ − Δmᵢ − ln kᵢ!)", "k Δm")
    likelihood = stated("ln L", *(of_times if result.form == "times" else of_periods))
    sentence = _("The parameters of each model are those that maximise the logarithm of the likelihood")
    yield Equation(_("The parameters are those that maximise"), likelihood, sentence=sentence)
    if any("a" not in (fit.parameters or ()) for fit in fits.values()):
        of_gaps = stated("ln L", "Σ (ln λᵢ − λᵢgᵢ) − λ(T)(T − tₙ)", "λ g T t")
        sentence = _("For a model of the gaps between failures, the logarithm of the likelihood is")
        yield Equation(_("For a model of the gaps gᵢ between failures"), of_gaps, sentence=sentence)
    criterion = letter("AIC", 2 * letter("p") - 2 * ln(letter("L")))
    sentence = _("The models are compared by Akaike's criterion")
    yield Equation(_("Akaike's criterion, for p parameters"), criterion, sentence=sentence)


def _equations(result: GrowthResult, log: LogQuantities, key: str) -> Iterator[Equation]:
    model = model_quantities(result, log, key)
    if model.scaled_time:
        yield Equation(_("Scaled time"), model.scaled_time, sentence=_("The scaled time is"))
    if model.so_far:
        yield Equation(
            _("Failures expected so far"), model.so_far, sentence=_("The number of failures expected so far is")
        )
    yield Equation(
        _("Failure rate now"), model.rate, words.per_unit(result.unit), sentence=_("The present failure rate is")
    )
    if model.later and result.forecast:
        span = words.amount(_PRECISELY(log.ahead.value), result.unit)
        caption = _("Expected after a further s = {span}").format(span=span)
        sentence = _("After further testing of s = {span}, the expected number of failures is").format(span=span)
        yield Equation(caption, model.later, omits="letters", sentence=sentence)


def log_quantities(result: GrowthResult) -> LogQuantities:
    return LogQuantities(
        Quantity("n", result.counted, write=count_text),
        Quantity("T", result.observed - result.since, write=_PRECISELY),
        Quantity("s", result.forecast[0].ahead if result.forecast else 0, write=_PRECISELY),
    )


def model_quantities(result: GrowthResult, log: LogQuantities, key: str) -> ModelQuantities:
    fit = result.models[key]
    given = {
        name: Quantity(name.replace("phi", "φ"), value, write=_PRECISELY)
        for name, value in (fit.parameters or {}).items()
    }
    if key == "jelinski_moranda":
        return ModelQuantities(given, Quantity("λ(T)", fit.rate or 0, given["phi"] * (given["N"] - log.failures)))
    if key == "geometric":
        return ModelQuantities(given, Quantity("λ(T)", fit.rate or 0, given["D"] * given["phi"] ** log.failures))
    end = derived("T + s", log.length + log.ahead, _PRECISELY)
    now, then = (derived("x", given["b"] * time, _PRECISELY) for time in (log.length, end))
    (mean, rate), (later, _rate) = _curve(key, given, log.length, now), _curve(key, given, end, then)
    return ModelQuantities(
        given,
        Quantity("λ(T)", fit.rate or 0, rate),
        None if key == "power" else now,
        # A fit by maximum likelihood expects just the failures that were found.
        Quantity("m(T)", result.counted, mean, count_text),
        Quantity("m(T + s)", result.counted + sum(fit.forecast[:1]), later, partial(number, figures=5)),
    )


def _curve(key: str, given: Mapping[str, Quantity], time: Quantity, x: Quantity) -> tuple[Expression, Expression]:
    """Returns the failures expected by a time, and their rate then. `x` is that time multiplied by b."""
    a, b, decay = given["a"], given["b"], exp(-x)
    match key:
        case "exponential":
            return a * (1 - decay), a * b * decay
        case "logarithmic":
            return a * ln(1 + x), a * b / (1 + x)
        case "delayed_s":
            return a * (1 - (1 + x) * decay), a * b * x * decay
        case "inflection_s":
            c = given["c"]
            return a * ((1 - decay) / (1 + c * decay)), a * b * (1 + c) * (decay / (1 + c * decay) ** 2)
        case "weibull":
            c = given["c"]
            return a * (1 - exp(-(x**c))), a * c / time * x**c * exp(-(x**c))
        case "power":
            return a * time**b, a * b * time ** (b - 1)
    raise NotImplementedError(f"The model {key!r} has no formula")
