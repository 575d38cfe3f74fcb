import pytest

from tests.installation import manyways


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["trian"], "did you mean 'train'?"),
        (["up", "--port", "eighty"], "'eighty'"),
        (["up", "--colour"], "--colour"),
        (["password"], "required: user"),
        (["password", "admin"], "holds no database"),
    ],
)
def test_bad_input_gets_one_sentence_and_creates_nothing(tmp_path, arguments, cause):
    result = manyways(*arguments, cwd=tmp_path)
    assert result.returncode != 0
    assert cause in result.stderr
    assert len(result.stderr.splitlines()) == 1
    assert not list(tmp_path.iterdir())


def test_help_lists_our_commands_without_a_data_folder(tmp_path):
    result = manyways(cwd=tmp_path)
    assert "Start the database" in result.stdout
    assert "makemigrations" not in result.stdout
    assert not list(tmp_path.iterdir())
