import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

EARLIER_NOTIFICATIONS = """
    UPDATE translation_notification n
    SET project_id = d.project_id, created_at = c.created_at, is_mailed = true
    FROM translation_comment c, translation_segment s, translation_document d
    WHERE c.id = n.comment_id AND s.id = c.segment_id AND d.id = s.document_id;
    SET CONSTRAINTS ALL IMMEDIATE;
"""


class Migration(migrations.Migration):
    dependencies = [
        ("translation", "0011_trash_and_memory_files"),
    ]

    operations = [
        migrations.RemoveConstraint(
            model_name="assignment",
            name="one_assignment",
        ),
        migrations.AddField(
            model_name="assignment",
            name="first",
            field=models.PositiveIntegerField(
                default=0, help_text="A position; 0: the whole document"
            ),
        ),
        migrations.AddField(
            model_name="assignment",
            name="last",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="assignment",
            name="step",
            field=models.CharField(
                choices=[("revision", "Revision"), ("review", "Review")],
                default="revision",
                max_length=20,
            ),
        ),
        migrations.AddField(
            model_name="notification",
            name="address",
            field=models.TextField(default="", help_text="The path of the page that it is about"),
        ),
        migrations.AddField(
            model_name="notification",
            name="created_at",
            field=models.DateTimeField(default=django.utils.timezone.now),
        ),
        migrations.AddField(
            model_name="notification",
            name="is_mailed",
            field=models.BooleanField(default=False, help_text="Also if no mail is to be sent"),
        ),
        migrations.AddField(
            model_name="notification",
            name="key",
            field=models.TextField(help_text="Nobody is told twice under one key", null=True),
        ),
        migrations.AddField(
            model_name="notification",
            name="project",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="translation.project",
            ),
        ),
        migrations.AddField(
            model_name="notification",
            name="text",
            field=models.TextField(default=""),
        ),
        migrations.AddField(
            model_name="user",
            name="mailing",
            field=models.CharField(
                choices=[
                    ("at_once", "At once"),
                    ("digest", "In one mail each morning"),
                    ("never", "Never"),
                ],
                db_default="at_once",
                default="at_once",
                max_length=20,
            ),
        ),
        migrations.AlterField(
            model_name="notification",
            name="comment",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="notifications",
                to="translation.comment",
            ),
        ),
        migrations.AddIndex(
            model_name="notification",
            index=models.Index(
                condition=models.Q(("is_mailed", False)), fields=["user"], name="to_be_mailed"
            ),
        ),
        migrations.AddConstraint(
            model_name="assignment",
            constraint=models.UniqueConstraint(
                fields=("document", "language", "step", "first"), name="one_assignment"
            ),
        ),
        migrations.AddConstraint(
            model_name="notification",
            constraint=models.UniqueConstraint(fields=("user", "key"), name="one_notification"),
        ),
        migrations.RunSQL(EARLIER_NOTIFICATIONS, migrations.RunSQL.noop),
    ]
