import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("translation", "0009_neural_models"),
    ]

    operations = [
        migrations.AddField(
            model_name="documentversion",
            name="replaced_original",
            field=models.TextField(default="", help_text="Kept while it can be undone"),
        ),
        migrations.AddField(
            model_name="documentversion",
            name="replaced_reading",
            field=models.JSONField(default=dict, help_text="How that file had been read"),
        ),
        migrations.AddField(
            model_name="project",
            name="kept_models",
            field=models.JSONField(
                default=dict,
                help_text="By language that `model` lacks, the id of the one that stays",
            ),
        ),
        migrations.AddField(
            model_name="sourcechange",
            name="comment_fields",
            field=models.JSONField(default=list, help_text="All that is needed to restore them"),
        ),
        migrations.AddField(
            model_name="sourcechange",
            name="old_key",
            field=models.TextField(default="", help_text="The segment's id in the old file"),
        ),
        migrations.AddField(
            model_name="upload",
            name="agreed_to",
            field=models.TextField(default="", help_text="The consequence that its user accepted"),
        ),
        migrations.AlterField(
            model_name="revision",
            name="cause",
            field=models.CharField(
                choices=[
                    ("imported", "Came with the file"),
                    ("drafted", "Drafted"),
                    ("propagated", "Followed a decision"),
                    ("adapted", "Learnt from confirmed segments"),
                    ("picked", "Picked an option"),
                    ("typed", "Typed"),
                    ("confirmed", "Confirmed"),
                    ("approved", "Approved"),
                    ("sent_back", "Sent back"),
                    ("restored", "Restored an earlier text"),
                    ("replaced", "Found and replaced"),
                    ("repeated", "Filled in from a repetition"),
                    ("source_changed", "The source changed"),
                    ("resegmented", "Split or merged"),
                    ("set_aside", "Set aside for another text"),
                ],
                max_length=20,
            ),
        ),
        migrations.CreateModel(
            name="FormerRevision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField()),
                ("text", models.TextField()),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("empty", "No draft"),
                            ("draft", "Draft"),
                            ("edited", "Edited"),
                            ("confirmed", "Confirmed"),
                            ("approved", "Approved"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "cause",
                    models.CharField(
                        choices=[
                            ("imported", "Came with the file"),
                            ("drafted", "Drafted"),
                            ("propagated", "Followed a decision"),
                            ("adapted", "Learnt from confirmed segments"),
                            ("picked", "Picked an option"),
                            ("typed", "Typed"),
                            ("confirmed", "Confirmed"),
                            ("approved", "Approved"),
                            ("sent_back", "Sent back"),
                            ("restored", "Restored an earlier text"),
                            ("replaced", "Found and replaced"),
                            ("repeated", "Filled in from a repetition"),
                            ("source_changed", "The source changed"),
                            ("resegmented", "Split or merged"),
                            ("set_aside", "Set aside for another text"),
                        ],
                        max_length=20,
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                ("seconds", models.FloatField(default=0.0)),
                ("picks", models.PositiveIntegerField(default=0)),
                ("typed", models.PositiveIntegerField(default=0, help_text="Characters")),
                ("draft", models.TextField(default="")),
                ("origin", models.TextField(default="")),
                (
                    "author",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "target",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="revisions",
                        to="translation.formertarget",
                    ),
                ),
            ],
            options={
                "ordering": ["-pk"],
                "abstract": False,
            },
        ),
    ]
