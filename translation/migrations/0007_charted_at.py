from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("translation", "0006_shared_variables")]

    operations = [
        migrations.AddField(
            "target",
            "charted_at",
            models.DateTimeField(null=True, help_text="When work on its last chart began"),
        ),
    ]
