def test_a_wrong_language_in_the_settings_is_named_with_its_file(workspace, cli):
    workspace.change_setting(("language",), "Turkish")
    message = cli("status", workspace.folder, expect=1).err
    assert 'corpus.toml, language: "Turkish" is not a language code' in message


def test_a_corpus_that_has_lost_its_store_is_not_taken_for_an_empty_one(workspace, cli):
    workspace.store.close()
    workspace.store.path.unlink()
    assert "Restore it from a backup" in cli("status", workspace.folder, expect=1).err


def test_an_existing_corpus_is_never_made_anew(workspace, cli):
    before = workspace.settings_path.read_bytes()
    assert "a corpus already" in cli("new", workspace.folder, "--lang", "tr", expect=1).err
    assert workspace.settings_path.read_bytes() == before
