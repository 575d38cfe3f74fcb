from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("translation", "0018_revising_habits")]

    operations = [
        migrations.AddField(
            model_name="user",
            name="typed_own_email",
            field=models.BooleanField(
                db_default=False,
                default=False,
                help_text="No admin or invitation vouches for the address",
            ),
        ),
    ]
