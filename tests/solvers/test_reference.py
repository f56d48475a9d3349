"""Agreement with structuralcodes and OpenSees."""

import json

import numpy as np
import pytest

import fibersec
from support import REFERENCE

CASES = sorted(REFERENCE.glob("*.toml"))


def tolerance(name):
    if name.endswith("-cyclic"):
        return 0.005
    return 0.003 if name.startswith(("confined-column", "ell-")) else 0.001


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_case_agrees_with_its_peer(path):
    case = fibersec.load_case(path)
    expected = json.loads(path.with_suffix(".expected.json").read_text())["results"]
    peers = [{**entry.get("values", {}), **entry.get("curves", {})} for entry in expected]
    for analysis, peer in zip(case.analyses, peers, strict=True):
        result = fibersec.analyse(case.member, analysis)
        ours = {**result.curves, **result.values} if "values" in expected[0] else result.curves
        for name, numbers in peer.items():
            kind = name.partition("_")[0]
            scale = max(np.abs(v).max() for p in peers for k, v in p.items() if k.startswith(kind))
            # The stated tolerances are for moments; strains answer more to the strip thickness.
            allowed = tolerance(path.stem) if kind == "moment" else 0.005
            np.testing.assert_allclose(
                ours[name], numbers, rtol=0, atol=allowed * scale, err_msg=name
            )
