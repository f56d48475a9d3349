"""Print `capacity` for a table, with one module's source replaced by the standard input.

    python validation/edited_run.py TABLE MODULE

The edit comes before any import, in a new process, so no cache can hide it. No file is changed.
"""

import json
import sys
from importlib.machinery import PathFinder, SourceFileLoader


class Edit:
    def __init__(self, module, source):
        self.module, self.source = module, source

    def find_spec(self, name, path, target=None):
        if name != self.module:
            return None
        spec = PathFinder.find_spec(name, path)
        spec.loader = SourceFileLoader(name, spec.origin)
        spec.loader.get_code = lambda _: compile(self.source, spec.origin, "exec")
        return spec


if __name__ == "__main__":
    table, module = sys.argv[1:]
    sys.meta_path.insert(0, Edit(module, sys.stdin.buffer.read()))
    import fibersec

    results = (fibersec.analyse(row.member, "capacity") for row in fibersec.load_table(table))
    print(json.dumps([result.values["shear_capacity"] for result in results]))
