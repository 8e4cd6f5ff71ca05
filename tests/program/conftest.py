import tempfile

import pytest


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # Killed nodes leave their status sockets behind. A socket's path must be short, so this is not tmp_path.
    with tempfile.TemporaryDirectory() as sockets:
        monkeypatch.setenv("RUNTIME_DIRECTORY", sockets)
        yield
