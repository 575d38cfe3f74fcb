"""What releases since 0.2.0 also store: credentials, second factors and neural models."""

import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.utils import decrypt
from cryptography.hazmat.primitives import serialization

from engine.neural.weights import read_weights
from tests.releases import tuning
from tests.releases.places import FIRST, RELEASES, expected_of
from translation.backup.restoring import restore_backup
from translation.models.deletion import Deletion
from translation.models.neural import Checkpoint
from translation.models.repository import Repository, Webhook
from translation.models.termbase import Term
from translation.services.managing import restoring
from translation.services.system.secrets import unsealed
from translation.services.system.storage import local_folder


@pytest.mark.parametrize("release", sorted({*RELEASES} - {FIRST}), ids=lambda each: each.name)
def test_they_work_after_a_restore_with_another_key(release, place, settings, monkeypatch):
    settings.SECRET_KEY = "another key"
    monkeypatch.setenv("MANYWAYS_SECRET_KEY", settings.SECRET_KEY)
    restore_backup(release / "backup.zip", place)
    expected = expected_of(release)
    secrets, repository = expected["secrets"], Repository.objects.get()

    assert unsealed(repository.encrypted_token) == secrets["git token"]
    assert unsealed(repository.encrypted_secret) == secrets["git hook"]
    assert unsealed(Webhook.objects.get().encrypted_secret) == secrets["webhook"]
    private = serialization.load_ssh_private_key(
        unsealed(repository.encrypted_private_key).encode(), None
    )
    assert private.public_key() == serialization.load_ssh_public_key(repository.public_key.encode())

    app, codes = (Authenticator.objects.get(type=kind) for kind in ("totp", "recovery_codes"))
    assert decrypt(app.data["secret"]) == secrets["app"]
    assert codes.wrap().get_unused_codes() == secrets["recovery codes"]

    stock, tuned = tuning.likelihoods()
    assert [stock, tuned] == pytest.approx(expected["likelihoods"], rel=0.1)  # in eight bits
    assert tuned > stock
    checkpoint = Checkpoint.objects.get()
    weights = local_folder(checkpoint.folder, checkpoint.files) / "model.safetensors"
    assert any("decoder" in name for name in read_weights(weights))

    restoring.restore(Deletion.objects.get(name__contains="porter"))
    assert Term.objects.filter(text="porteur").exists()
