"""Fill HTML templates. Every value is escaped, so a user's text stays text."""

from functools import cache

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from verify.display.characters import printable
from verify.display.mathml import to_mathml


@cache
def environment(*packages: str) -> Environment:
    """Templates from the `assets` of this package and of the others named."""
    result = Environment(
        loader=ChoiceLoader([PackageLoader(name, "assets") for name in (__package__, *packages)]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    result.filters["mathml"] = to_mathml
    return result


def notebook_html(**values: object) -> str:
    """A heading with steps below it, for a notebook's cell."""
    return environment().get_template("notebook.html").render(values)
