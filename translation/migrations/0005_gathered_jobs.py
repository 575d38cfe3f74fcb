from typing import Any

from django.db import migrations


def gather(apps: Any, schema_editor: Any) -> None:
    """Gives unfinished jobs the arguments that their handlers now read."""
    jobs = apps.get_model("translation", "Job").objects.exclude(state__in=["done", "cancelled"])
    for job in jobs.filter(kind__in=["propagate", "adapt"]):
        if "written" in job.arguments or job.arguments.pop("texts_first", True) is False:
            job.kind = "follow"
        elif "target" in job.arguments:
            job.arguments = {"targets": [job.arguments["target"]]}
        job.save()


class Migration(migrations.Migration):
    dependencies = [("translation", "0004_following")]
    operations = [migrations.RunPython(gather, migrations.RunPython.noop)]
