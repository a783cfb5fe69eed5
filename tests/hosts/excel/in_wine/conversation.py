"""The Windows end of `wine.Conversation`: it calls the functions of the script it is given."""

import json
import runpy
import sys
import traceback


def converse(functions):
    for line in sys.stdin:
        request, *details = json.loads(line)
        try:
            print("\nanswer", json.dumps(functions[request](*details)), flush=True)
        except Exception:
            print("\nfailed", json.dumps(traceback.format_exc()), flush=True)


if __name__ == "__main__":
    converse(runpy.run_path(sys.argv[1]))
