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


def test_an_ascii_locale_changes_nothing(tmp_path):
    (tmp_path / "été.txt").write_text("Ça va.", encoding="utf-8")
    ascii_only = ["env", "LC_ALL=C", "PYTHONUTF8=0", "PYTHONCOERCECLOCALE=0"]
    flags = ["--from=fr", "--to=de"]
    result = manyways("extract", "été.txt", *flags, under=ascii_only, cwd=tmp_path)
    assert '"source": "Ça va."' in result.stdout
    assert "ête.txt" in manyways("extract", "ête.txt", *flags, under=ascii_only).stderr
