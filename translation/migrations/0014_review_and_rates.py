import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("translation", "0013_many_files"),
    ]

    operations = [
        migrations.CreateModel(
            name="SampledTarget",
            fields=[
                (
                    "target",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="sampled",
                        serialize=False,
                        to="translation.target",
                    ),
                ),
                ("drawn_at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
        migrations.AddField(
            model_name="project",
            name="currency",
            field=models.CharField(default="EUR", max_length=3),
        ),
        migrations.AddField(
            model_name="project",
            name="pass_mark",
            field=models.FloatField(default=99.0, help_text="The least MQM score that passes"),
        ),
        migrations.AddField(
            model_name="target",
            name="band",
            field=models.CharField(
                default="", help_text="As analysed before it was done", max_length=20
            ),
        ),
        migrations.CreateModel(
            name="ErrorMark",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "category",
                    models.CharField(
                        choices=[
                            ("accuracy", "Accuracy"),
                            ("terminology", "Terminology"),
                            ("linguistic", "Linguistic conventions"),
                            ("style", "Style"),
                            ("locale", "Locale conventions"),
                            ("audience", "Audience appropriateness"),
                            ("markup", "Design and markup"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "severity",
                    models.CharField(
                        choices=[
                            ("neutral", "Neutral"),
                            ("minor", "Minor"),
                            ("major", "Major"),
                            ("critical", "Critical"),
                        ],
                        max_length=20,
                    ),
                ),
                ("text", models.TextField(help_text="The text that has the error")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "reviewer",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "revisor",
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
                        related_name="marks",
                        to="translation.target",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Rate",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "step",
                    models.CharField(
                        choices=[("revision", "Revision"), ("review", "Review")], max_length=20
                    ),
                ),
                ("language", models.CharField(help_text="Empty: any", max_length=35)),
                ("per_word", models.DecimalField(decimal_places=4, max_digits=12)),
                (
                    "weights",
                    models.JSONField(
                        default=dict, help_text="Percent of that by band, where it has its own"
                    ),
                ),
                ("starts", models.DateField()),
                (
                    "person",
                    models.ForeignKey(
                        help_text="Null: anyone",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="rates",
                        to="translation.project",
                    ),
                ),
            ],
            options={
                "ordering": ["-step", "language", "person", "starts"],
            },
        ),
    ]
