import signal
import tempfile

import pytest

# A run in the background or under nohup ignores these, and so would the programs that the tests signal.
signal.signal(signal.SIGINT, signal.default_int_handler)
signal.signal(signal.SIGHUP, signal.SIG_DFL)


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Killed nodes leave their status sockets behind. A socket's path must be short, so this is not tmp_path.
    with tempfile.TemporaryDirectory() as sockets:
        monkeypatch.setenv("RUNTIME_DIRECTORY", sockets)
        yield
