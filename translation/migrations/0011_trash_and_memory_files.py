import django.contrib.postgres.fields
import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models

# Each import of 0.1.0 becomes a file of its own, even where two have one name.
FILES = """
    INSERT INTO translation_memoryfile (memory_id, name, upload_id, created_at)
    SELECT memory_id, origin, upload_id, least(max(created_at), now()) FROM translation_memoryunit
    WHERE fingerprint IS NOT NULL GROUP BY 1, 2, 3 ORDER BY min(id);
    UPDATE translation_memoryunit u SET file_id = f.id FROM translation_memoryfile f
    WHERE u.fingerprint IS NOT NULL AND u.memory_id = f.memory_id AND u.origin = f.name
        AND u.upload_id IS NOT DISTINCT FROM f.upload_id;
    SET CONSTRAINTS ALL IMMEDIATE;
"""


class Migration(migrations.Migration):
    dependencies = [
        ("translation", "0010_kept_work"),
    ]

    operations = [
        migrations.AddField(
            model_name="analysis",
            name="basis",
            field=models.JSONField(
                help_text="The state of the documents and memories then", null=True
            ),
        ),
        migrations.AddField(
            model_name="concept",
            name="notes",
            field=models.JSONField(default=list, help_text="[label, text] for each further field"),
        ),
        migrations.AddField(
            model_name="corpus",
            name="digest",
            field=models.CharField(default="", help_text="Of its pairs", max_length=64),
        ),
        migrations.AddField(
            model_name="target",
            name="retracted_at",
            field=models.DateTimeField(
                help_text="When its pair was corrected in the memory, or deleted from it", null=True
            ),
        ),
        migrations.CreateModel(
            name="Deletion",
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
                        help_text="As people read it, such as memory entry", max_length=40
                    ),
                ),
                ("name", models.TextField()),
                (
                    "details",
                    models.JSONField(
                        default=dict, help_text="What restoring this kind needs besides"
                    ),
                ),
                (
                    "files",
                    models.JSONField(default=list, help_text="The stored files that its rows name"),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "project",
                    models.ForeignKey(
                        help_text="Null for a project",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="deletions",
                        to="translation.project",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
            },
        ),
        migrations.CreateModel(
            name="MemoryFile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                (
                    "upload_id",
                    models.BigIntegerField(
                        help_text="Lets a job that runs again find it", null=True
                    ),
                ),
                ("created_at", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "memory",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="files",
                        to="translation.memory",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="memoryunit",
            name="also_in",
            field=models.ManyToManyField(
                related_name="repeated_units", to="translation.memoryfile"
            ),
        ),
        migrations.AddField(
            model_name="memoryunit",
            name="file",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="units",
                to="translation.memoryfile",
            ),
        ),
        migrations.CreateModel(
            name="PastEffort",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "document_id",
                    models.BigIntegerField(db_index=True, help_text="The document may be gone"),
                ),
                ("target_id", models.BigIntegerField(help_text="The target may be gone")),
                ("language", models.CharField(max_length=35)),
                ("turns", models.JSONField(help_text="See services.revising.turns")),
                (
                    "revisions",
                    django.contrib.postgres.fields.ArrayField(
                        base_field=models.BigIntegerField(),
                        help_text="The id of each turn's last one",
                        size=None,
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="translation.project",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="DeletedRow",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("model", models.TextField(help_text="Its label")),
                ("row_id", models.BigIntegerField()),
                (
                    "column",
                    models.TextField(help_text="That of the lost reference; empty for a whole row"),
                ),
                ("data", models.JSONField()),
                (
                    "deletion",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rows",
                        to="translation.deletion",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("deletion", "model", "column", "row_id"), name="one_deleted_row"
                    )
                ],
            },
        ),
        migrations.RunSQL(FILES, migrations.RunSQL.noop),
        migrations.RemoveField(
            model_name="memoryunit",
            name="upload",
        ),
    ]
