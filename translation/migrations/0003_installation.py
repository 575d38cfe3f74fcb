from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("translation", "0002_queues"),
    ]

    operations = [
        migrations.CreateModel(
            name="Installation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "storage_mark",
                    models.TextField(help_text="What the stored file `installation` holds"),
                ),
                ("key_digest", models.TextField()),
            ],
        ),
    ]
