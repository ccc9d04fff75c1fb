import sys

import pytest

from explorer.cli.main import main


@pytest.fixture
def command(capsys, monkeypatch):
    """Run the command line in this process, check its exit status, and return its output."""

    def command(*arguments, status=0):
        monkeypatch.setattr(sys, "argv", ["treebank-explorer", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_:
            main()
        assert exit_.value.code == status
        return capsys.readouterr()

    return command
