"""Prints the seconds that HiGHS takes for the plain model of a cover, on one thread, and the towers it needs.

usage: plain_cover.py VIEWSHEDS

VIEWSHEDS is the JSON of `vorvis viewshed`. Each stretch between two neighbouring ends of intervals is a row.
"""

import json
import sys
import time

import highspy  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy as np


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        viewsheds = [
            [(part["from"], part["to"]) for part in seen["intervals"]]
            for seen in json.load(file)["viewsheds"]
        ]
    started = time.perf_counter()
    ends = np.unique([end for viewshed in viewsheds for interval in viewshed for end in interval])
    columns = [
        np.concatenate([np.arange(*np.searchsorted(ends, interval)) for interval in viewshed or [(0, 0)]])
        for viewshed in viewsheds
    ]
    rows = np.concatenate(columns)
    is_seen = np.bincount(rows, minlength=len(ends)) > 0

    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(columns), len(ends)
    model.col_cost_ = model.col_upper_ = np.ones(len(columns))
    model.col_lower_ = np.zeros(len(columns))
    model.row_lower_, model.row_upper_ = is_seen.astype(float), np.full(len(ends), highspy.kHighsInf)
    model.integrality_ = [highspy.HighsVarType.kInteger] * len(columns)
    model.a_matrix_.start_ = np.cumsum([0, *map(len, columns)]).tolist()
    model.a_matrix_.index_ = rows.tolist()
    model.a_matrix_.value_ = [1.0] * len(rows)
    solver = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("mip_rel_gap", 0.0)
    solver.passModel(model)
    solver.run()
    print(time.perf_counter() - started, round(solver.getObjectiveValue()))


if __name__ == "__main__":
    main(*sys.argv[1:])
