import pytest

from studio.cli.main import execute


@pytest.fixture
def hashql(capsys):
    """Gives the exit status, the output and the messages."""

    def run(*arguments):
        status = execute([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
