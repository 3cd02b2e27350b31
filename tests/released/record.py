"""Record a release: its interface, and cases and results that it saves. `test_released.py` holds later ones to them."""

import inspect
import json
import sys
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path

import colsynth
from colsynth.cases.schema import case_schema

PUBLIC = [
    "colsynth",
    "colsynth.errors",
    "colsynth.networks.pgraph",
    "colsynth.plots",
    "colthermo",
    "fuzzy_seq",
    "shortcut",
    "tcollocation",
]
TERNARY = {"feed.flows": {"benzene": 40, "toluene": 35, "o-xylene": 25}}
SAMPLES = {
    "vle": ("vle", "ethanol-water", {}),
    "shortcut": ("shortcut", "depropanizer", {}),
    "rank": ("rank", "paper-six-costs", {}),
    "rank-uncertain": ("rank", None, TERNARY | {"uncertainty": {"samples": 5, "flows": "10%"}}),
    "profile": ("profile", "profile-alkanes", {}),
    "simulate": ("simulate", "deethanizer", {}),
    "simulate-network": ("simulate", "petlyuk-column", {}),
    "design": ("design", "design-ethanol", {}),
    "design-network": ("design", "design-petlyuk", {}),
    "design-ranking": (
        "design",
        None,
        TERNARY | {"design.configuration": [["A/BC", "B/C"], ["AB/C", "A/B"]]},
    ),
    "network": ("network", "network-p-graph", {}),
    "sweep": ("sweep", "sweep-reflux", {}),
}


def answer(command, case):
    if command == "sweep":
        return colsynth.sweep(case, "shortcut", ["column.reflux_factor=1.1:1.3:3"])
    return getattr(colsynth, command)(case)


def _arguments(name, function):
    """Each argument, with its place if it can be given by place, and whether it may be left out."""
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        where = "" if argument.kind is argument.KEYWORD_ONLY else f"{place}: "
        yield f"{name}({where}{argument.name})"
        if argument.default is not argument.empty:
            yield f"{name}({argument.name} is optional)"


def _python_names():
    for module in map(import_module, PUBLIC):
        for short in module.__all__:
            name, value = f"{module.__name__}.{short}", getattr(module, short)
            yield name
            if inspect.isfunction(value):
                yield from _arguments(name, value)
            elif inspect.isclass(value):
                own = [
                    *vars(value),
                    *(field.name for field in (fields(value) if is_dataclass(value) else ())),
                ]
                for member in (one for one in own if not one.startswith(("_", "model_"))):
                    yield f"{name}.{member}"
                    if inspect.isfunction(method := vars(value).get(member)):
                        yield from _arguments(f"{name}.{member}", method)


def _case_keys(form, path, definitions):
    form = definitions.get(form.get("$ref", "").rpartition("/")[2], form)
    yield from (f"case {path} = {word}" for word in form.get("enum", ()))
    for key, inner in form.get("properties", {}).items():
        yield f"case {path}.{key}"
        yield from _case_keys(inner, f"{path}.{key}", definitions)
    for inner in (*form.get("anyOf", ()), form.get("items"), form.get("additionalProperties")):
        if isinstance(inner, dict):
            yield from _case_keys(inner, path, definitions)


def _flags():
    import typer

    from colsynth.cli.app import application

    for name, command in typer.main.get_command(application()).commands.items():
        yield from (f"colsynth {name} {flag}" for option in command.params for flag in option.opts)


def interface():
    """One line for each thing that a user's program may rely on. Saved results stand for the JSON keys."""
    schema = case_schema()
    return sorted({*_python_names(), *_case_keys(schema, "", schema["$defs"]), *_flags()})


def main():
    folder = Path(__file__).parent / colsynth.__version__
    if folder.exists():
        sys.exit(f"{folder} is recorded already. Raise the version in pyproject.toml first.")
    folder.mkdir()
    (folder / "interface.txt").write_text("\n".join(interface()) + "\n", encoding="utf-8")
    for name, (command, example, changes) in SAMPLES.items():
        case = (colsynth.load_case(example) if example else colsynth.Case()).with_values(changes)
        colsynth.save_case(case, folder / f"{name}.toml")
        (folder / f"{name}.json").write_text(
            json.dumps(answer(command, case).to_dict()) + "\n", encoding="utf-8"
        )


if __name__ == "__main__":
    main()
