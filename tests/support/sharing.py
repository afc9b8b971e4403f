"""Costly fixtures that all processes of a run share."""

import fcntl
import pickle


def written_once(folder, write):
    """What `write(folder)` returns. The first process that asks calls it, and any other waits for that."""
    folder.mkdir(exist_ok=True)
    result = folder / "result.pickle"
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not result.is_file():
            result.write_bytes(pickle.dumps(write(folder)))
    return pickle.loads(result.read_bytes())
