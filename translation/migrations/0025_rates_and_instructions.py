import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("translation", "0024_fine_tuning"),
    ]

    operations = [
        migrations.AddField(
            model_name="document",
            name="instructions",
            field=models.TextField(db_default="", default="", help_text="For its assignees"),
        ),
        migrations.AddField(
            model_name="pasteffort",
            name="document_name",
            field=models.TextField(default=""),
        ),
        migrations.AddField(
            model_name="pasteffort",
            name="paid_words",
            field=models.JSONField(help_text="What a split or merge carried over to it", null=True),
        ),
        migrations.AddField(
            model_name="rate",
            name="currency",
            field=models.CharField(default="EUR", max_length=3),
        ),
        migrations.AlterField(
            model_name="formerrevision",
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
                    ("sample_passed", "Approved on the strength of a sample"),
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
        migrations.AlterField(
            model_name="rate",
            name="project",
            field=models.ForeignKey(
                help_text="Null: every project",
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="rates",
                to="translation.project",
            ),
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
                    ("sample_passed", "Approved on the strength of a sample"),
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
            name="PastRates",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("until", models.DateTimeField()),
                ("rates", models.JSONField(help_text="See services.managing.rate_cards")),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="past_rates",
                        to="translation.project",
                    ),
                ),
            ],
            options={
                "ordering": ["until", "pk"],
            },
        ),
        migrations.RunSQL(
            [
                "UPDATE translation_rate r SET currency = p.currency "
                "FROM translation_project p WHERE p.id = r.project_id",
                "SET CONSTRAINTS ALL IMMEDIATE",
            ],
            migrations.RunSQL.noop,
        ),
        migrations.RemoveField(
            model_name="project",
            name="currency",
        ),
    ]
