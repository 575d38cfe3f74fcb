import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("translation", "0016_sign_on"),
    ]

    operations = [
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("termbase", "Termbase"),
                            ("memory", "Memory"),
                            ("dictionaries", "Dictionaries"),
                            ("model", "Model"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "rank",
                    models.PositiveIntegerField(
                        help_text="The lower leads, after the project's own"
                    ),
                ),
                (
                    "writes",
                    models.BooleanField(default=False, help_text="New terms or approvals go there"),
                ),
                (
                    "penalty",
                    models.PositiveSmallIntegerField(
                        default=0, help_text="Points off a memory's matches"
                    ),
                ),
            ],
            options={
                "ordering": ["rank", "pk"],
            },
        ),
        migrations.RemoveConstraint(
            model_name="memory",
            name="one_shared_memory",
        ),
        migrations.AddField(
            model_name="memory",
            name="reverses",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="reversals",
                to="translation.memory",
            ),
        ),
        migrations.AddField(
            model_name="memoryunit",
            name="copy_of",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.SET_NULL,
                related_name="copies",
                to="translation.memoryunit",
            ),
        ),
        migrations.AddField(
            model_name="memoryunit",
            name="reverses",
            field=models.ForeignKey(
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="reversals",
                to="translation.memoryunit",
            ),
        ),
        migrations.AddField(
            model_name="project",
            name="client",
            field=models.CharField(
                default="", help_text="Whose it is; empty: our own", max_length=200
            ),
        ),
        migrations.AddField(
            model_name="project",
            name="is_library",
            field=models.BooleanField(
                default=False, help_text="It only holds resources for others"
            ),
        ),
        migrations.AlterField(
            model_name="job",
            name="kind",
            field=models.CharField(
                choices=[
                    ("propagate", "Applying a decision"),
                    ("follow", "Updating the other languages"),
                    ("check", "Checking"),
                    ("repeat", "Filling in repetitions"),
                    ("draft", "Drafting"),
                    ("adapt", "Learning from a confirmed segment"),
                    ("read", "Reading a document"),
                    ("import", "Importing a file"),
                    ("terms", "Applying a changed term"),
                    ("train", "Training"),
                    ("compare", "Scoring a model"),
                    ("analyse", "Analysing"),
                    ("ask", "Asking an engine"),
                    ("fetch", "Fetching a corpus"),
                    ("reverse", "Reversing a memory"),
                    ("induce", "Learning a grammar"),
                    ("install", "Installing a neural model"),
                    ("measure", "Comparing the trained model with the neural one"),
                    ("freedict", "Installing dictionaries"),
                    ("sync", "Syncing with the repository"),
                    ("webhook", "Calling webhooks"),
                ],
                max_length=20,
            ),
        ),
        migrations.AddConstraint(
            model_name="memory",
            constraint=models.UniqueConstraint(
                condition=models.Q(("project", None), ("reverses", None)),
                fields=("source_language",),
                name="one_shared_memory",
            ),
        ),
        migrations.AddConstraint(
            model_name="memory",
            constraint=models.UniqueConstraint(
                fields=("reverses", "source_language"), name="one_reversal"
            ),
        ),
        migrations.AddConstraint(
            model_name="memoryunit",
            constraint=models.UniqueConstraint(fields=("copy_of", "memory"), name="one_copy"),
        ),
        migrations.AddConstraint(
            model_name="memoryunit",
            constraint=models.UniqueConstraint(
                fields=("reverses", "memory"), name="one_reversed_unit"
            ),
        ),
        migrations.AddField(
            model_name="attachment",
            name="library",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="attached_to",
                to="translation.project",
            ),
        ),
        migrations.AddField(
            model_name="attachment",
            name="project",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="attachments",
                to="translation.project",
            ),
        ),
        migrations.AddConstraint(
            model_name="attachment",
            constraint=models.UniqueConstraint(
                fields=("project", "library", "kind"), name="one_attachment"
            ),
        ),
    ]
