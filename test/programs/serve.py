"""The witness's protocol, for programs made of a real toolkit's widgets."""
import json
import os


def report(kind, **fields):
    print(json.dumps({"type": kind, **fields}), flush=True)


def answer(commands):
    """Runs the commands that wait on standard input."""
    data = os.read(0, 1 << 16)
    if not data:
        os._exit(0)
    for line in data.splitlines():
        call = json.loads(line)
        result = commands[call["name"]](*call["args"])
        print(json.dumps({"id": call["id"], "result": result}), flush=True)
    return True
