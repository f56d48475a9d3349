"""What a class says about itself in its source."""

import ast
import inspect
import textwrap
from functools import cache
from itertools import pairwise


def field_docs(cls: type) -> dict[str, str]:
    """The docstring under each attribute, inherited ones too, as one line of text."""
    return {name: doc for base in reversed(cls.__mro__) for name, doc in _own_docs(base).items()}


@cache
def _own_docs(cls: type) -> dict[str, str]:
    try:
        definition = ast.parse(textwrap.dedent(inspect.getsource(cls))).body[0]
    except (OSError, TypeError, SyntaxError):  # built in, or typed at a prompt
        return {}
    docs = {}
    for pair in pairwise(getattr(definition, "body", ())):
        match pair:
            case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(doc))):
                docs[name] = " ".join(doc.split())
    return docs
