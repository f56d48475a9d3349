"""A stranger's method that misbehaves on request, and a small table to run it on."""

import csv

ROWS, FAULTY_ROW = 60, 40

PLUGIN = """
    import os
    import signal
    import time
    from dataclasses import dataclass

    import fibersec


    @dataclass(frozen=True)
    class Stranger(fibersec.Method):
        factor: float = 0.2

        def run(self, member):
            fc, fault = member.concrete.fc, os.environ.get("FAULT")
            with open("calls", "a") as calls:
                print(os.getpid(), file=calls)
            if fc == 20 + 40 and fault == "wait":
                open("waiting", "w").close()
                time.sleep(300)
            if fc == 20 + 40 and fault == "die once" and not os.path.exists("died"):
                open("died", "w").close()
                os.kill(os.getpid(), signal.SIGKILL)
            if fc == 25:
                raise ZeroDivisionError("a bad row")
            shear = self.factor * fc**0.5 * member.gross_area
            return fibersec.Result({"shear_capacity": shear, "mode": "shear"})
"""

BEAM = {"b_mm": 200, "h_mm": 500, "d_mm": 450, "as_mm2": 1500, "fy_mpa": 500, "fc_mpa": 30}


def read(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write(path, rows):
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def beams(count=ROWS):
    """Row i has fc = 20 + i."""
    return [
        {"id": f"B{i}", **BEAM, "a_mm": 1500, "fc_mpa": 20 + i, "v_test_kn": 100 + i % 7}
        for i in range(count)
    ]
