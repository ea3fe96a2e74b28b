"""Names the comb tables that a program carries. Usage: tables_in.py PROGRAM < CARGO_MESSAGES"""

import json
import sys
from pathlib import Path


def main() -> None:
    program = Path(sys.argv[1]).read_bytes()
    messages = map(json.loads, sys.stdin)
    folders = [Path(message["out_dir"]) for message in messages if "out_dir" in message]
    tables = sorted(table for folder in folders for table in folder.glob("*_comb?.bin"))
    if len(tables) <= 2:
        sys.exit("the build wrote no other set's tables to look for")
    # Any part counts, since a linker could keep less than a whole table.
    for table in tables:
        rows = table.read_bytes()
        samples = [rows[:64], rows[len(rows) // 2 :][:64], rows[-64:]]
        if any(sample in program for sample in samples):
            print(table.stem)


if __name__ == "__main__":
    main()
