"""Writes docs/reference.md from the signatures and docstrings: python -m tests.reference

It reads the source and not the objects, so the text is the same on every Python and for both builds.
A class's comments become headings, and ``#:`` comments describe attributes.
"""

import ast
import functools
import re
import textwrap
from pathlib import Path
from typing import NamedTuple

from asynccurses._api.forms import bracketed

ROOT = Path(__file__).parent.parent
PAGE = ROOT / "docs" / "reference.md"
TEMPLATE = Path(__file__).with_name("reference.md.in")
#: The topics of a window that open the page.
FIRST = ("Reading keys", "Reading cells")
#: Where the defaults that have names are set.
DEFAULTS = {"DEFAULT_TIMEOUT": "testing/_app", "DEFAULT_LIMIT": "testing/_transcript"}
#: A signature that is longer gets a block of its own.
WIDEST = 116


class Entry(NamedTuple):
    name: str
    topic: str
    heading: str
    doc: str


@functools.cache
def parsed(path):
    source = (ROOT / "asynccurses" / f"{path}.py").read_text()
    return ast.parse(source), source.splitlines()


def assigned(path):
    nodes = [node for node in parsed(path)[0].body if isinstance(node, ast.Assign | ast.AnnAssign)]
    return {ast.unparse(getattr(node, "target", None) or node.targets[0]): node.value for node in nodes}


def spelled(node):
    if isinstance(node, ast.Name) and node.id in DEFAULTS:
        return f"{ast.literal_eval(assigned(DEFAULTS[node.id])[node.id]):_}"
    return ast.unparse(node).replace("'", '"').replace("attributes.", "")


def decorators(node):
    return " ".join(map(spelled, node.decorator_list))


def parameter(argument, default=None, star=""):
    kind = spelled(argument.annotation)
    if kind == "int" and not star:
        return argument.arg + (f"={spelled(default)}" if default else "")
    return f"{star}{argument.arg}: {kind}" + (f" = {spelled(default)}" if default else "")


def parameters(function):
    given = function.args
    positional = given.posonlyargs + given.args
    defaults = [None] * (len(positional) - len(given.defaults)) + given.defaults
    found = [parameter(*pair) for pair in zip(positional, defaults, strict=True) if pair[0].arg != "self"]
    found += [parameter(given.vararg, star="*")] if given.vararg else ["*"] * bool(given.kwonlyargs)
    found += map(parameter, given.kwonlyargs, given.kw_defaults)
    return found + ([parameter(given.kwarg, star="**")] if given.kwarg else [])


def call(name, definitions):
    """The call as it is written in a program. The last definition is the implementation; any others are overloads."""
    function, result = definitions[-1], spelled(definitions[0].returns)
    if "property" in decorators(function):
        return f"{name}: {result}"
    text = f"{name}({bracketed([parameters(form) for form in definitions[:-1] or definitions])})"
    kind, _, inner = result.removesuffix("]").partition("[")
    if "asynccontextmanager" in decorators(function) or kind == "AbstractAsyncContextManager":
        return f"async with {text}" + f" as {inner}" * (inner != "None")
    if kind == "AbstractContextManager":
        return f"with {text} as {inner}"
    if kind == "Launch":
        return f"[async] with {text} as App"
    if kind == "AsyncIterator":
        return f"async for {inner} in {text}"
    result = {"Self": "Window", "Panel[_Window] | None": "Panel | None", "_Window": "Window"}.get(result, result)
    return "await " * isinstance(function, ast.AsyncFunctionDef) + text + f" -> {result}" * (result != "None")


def prose(node):
    """A docstring as Markdown."""
    return (ast.get_docstring(node) or "").replace("``", "`")


def attributes(body, lines, prefix):
    """Those that `__init__` sets and a ``#:`` comment describes."""
    for node in body:
        if isinstance(node, ast.Assign) and (comment := lines[node.lineno - 2].strip()).startswith("#: "):
            name = spelled(node.targets[0]).removeprefix("self.")
            yield Entry(name, "", prefix + name, comment[3:])


def entries(body, lines, prefix):
    found, topic = {}, ""
    for node in body:
        first = min(part.lineno for part in [node, *getattr(node, "decorator_list", [])])
        if heading := re.fullmatch(r"    # (.*)", lines[first - 3]):
            topic = heading[1] if not lines[first - 2] else topic
        match node:
            case ast.FunctionDef(name="__init__"):
                found |= {entry.name: entry for entry in attributes(node.body, lines, prefix)}
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name) if name[0] != "_" and prose(node):
                forms = [other for other in body[: body.index(node) + 1] if getattr(other, "name", "") == name]
                found[name] = Entry(name, topic, call(prefix + name, forms), prose(node))
            case ast.Assign([ast.Name(alias)], ast.Name(name)) if name in found:
                found[alias] = Entry(alias, topic, prefix + alias, f"Another name for `{name}`.")
    return list(found.values())


def item(entry):
    heading = re.sub(r"\b_(?=[A-Z])", "", entry.heading)
    first, _, rest = entry.doc.partition("\n\n- ")
    text = first.replace("\n\n", "\n") + (f"\n- {rest}" if rest else "")
    if len(heading) <= WIDEST:
        return f"- `{heading}`\\\n{textwrap.indent(text, '  ')}"
    # Lines break only before a parameter or the result.
    unbreakable = re.sub(r" (?!\**\w+(: |=)|->)|(?<![,)]) ", "\0", heading)
    block = textwrap.fill(unbreakable, 100, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False)
    return "- " + textwrap.indent(f"```py\n{block}\n```\n{text}".replace("\0", " "), "  ").lstrip()


def listed(found):
    """Each `_nowait` call follows its twin."""
    names = [entry.name for entry in found]
    in_order = sorted(found, key=lambda entry: (names.index(entry.name.removesuffix("_nowait")), entry.name))
    return "\n".join(map(item, in_order))


def sections(found, titles):
    return "\n\n".join(
        f"### {title}\n\n" * bool(title) + listed([entry for entry in found if entry.topic == title])
        for title in titles
    )


def field(node):
    default = node.value
    if isinstance(default, ast.Call) and spelled(default.func) == "field":
        default = next(keyword.value for keyword in default.keywords if keyword.arg == "default")
    return parameter(ast.arg(node.target.id, node.annotation), default)


def class_named(path, name):
    return next(node for node in parsed(path)[0].body if getattr(node, "name", "") == name)


def members(path, name, receiver):
    return entries(class_named(path, name).body, parsed(path)[1], f"{receiver}.")


# What the template may ask for, as {{ verb arguments }}


def about(path, name=None):
    """The docstring of a module or a class."""
    return prose(class_named(path, name) if name else parsed(path)[0])


def functions(path, prefix, *names):
    """Those named, or else all."""
    tree, lines = parsed(path)
    found = {entry.name: entry for entry in entries(tree.body, lines, prefix.strip("-"))}
    return "\n".join(item(found[name]) for name in names or found)


def value(path, name, receiver):
    """A class with its constructor or its fields, and its members."""
    node = class_named(path, name)
    fields = [field(part) for part in node.body if isinstance(part, ast.AnnAssign)]
    heading = f"{name}({', '.join(fields)})" if fields else name
    for method in node.body:
        if getattr(method, "name", "") == "__init__" and name in ("Textbox", "Decoder"):
            heading = call(name, [method])
    return "\n".join(filter(None, [item(Entry(name, "", heading, prose(node))), listed(members(path, name, receiver))]))


def topics(path, name, receiver):
    """A class's members under its headings."""
    found = members(path, name, receiver)
    if name == "Window":
        found = [entry for entry in found + members("_api/view", "View", receiver) if entry.topic not in FIRST]
    return sections(found, dict.fromkeys(entry.topic for entry in found))


def reads():
    """The manual pages' routines, as methods of a window."""
    found = members("_api/view", "View", "win") + members("_api/window", "Window", "win")
    return sections(sorted(found, key=lambda entry: not entry.heading.startswith("await")), FIRST)


def aliases(path, *names):
    """Rows of a table of types."""
    meanings = [spelled(assigned(path)[name]).replace("|", "\\|") for name in names]
    return "\n".join(f"| `{name}` | `{meaning}` |" for name, meaning in zip(names, meanings, strict=True))


def generated():
    verbs = {verb.__name__: verb for verb in (about, functions, value, topics, reads, aliases)}
    return re.sub(r"{{ (\w+)(.*) }}", lambda asked: verbs[asked[1]](*asked[2].split()), TEMPLATE.read_text())


if __name__ == "__main__":
    PAGE.write_text(generated())
