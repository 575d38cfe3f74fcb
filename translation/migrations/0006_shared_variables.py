from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("translation", "0005_gathered_jobs")]

    operations = [
        migrations.RenameModel("Stake", "SharedVariable"),
        migrations.RenameIndex("sharedvariable", "shared_variable_topic", "stake_topic"),
        migrations.AlterField(
            "sharedvariable",
            "target",
            models.ForeignKey(
                "translation.target", models.CASCADE, related_name="shared_variables"
            ),
        ),
    ]
