"""Triggers that announce what open pages show. `editors/page_sockets.py` reads the payloads."""

from django.db import migrations

# By trigger: its table, its event, the condition on a row, and a query for the payloads.
TRIGGERS = {
    "announce_target": (
        "target",
        "UPDATE OF version",
        "old.version <> new.version",
        "SELECT concat_ws(' ', 'target', new.document_id, new.id, new.version, new.position)",
    ),
    "announce_deletion": ("target", "DELETE", "true", "SELECT 'document ' || old.document_id"),
    "announce_segments": (
        "document",
        "UPDATE OF segment_count",
        "old.segment_count <> new.segment_count",
        "SELECT 'document ' || new.id",
    ),
    "announce_terms": (
        "project",
        "UPDATE OF termbase_version",
        "old.termbase_version <> new.termbase_version",
        "SELECT 'document ' || id FROM translation_document WHERE project_id = new.id",
    ),
    "announce_arrival": (
        "presence",
        "INSERT",
        "true",
        "SELECT concat_ws(' ', 'move', new.document_id, new.position)",
    ),
    "announce_move": (
        "presence",
        "UPDATE",
        "old.position <> new.position OR new.seen_at > old.seen_at + interval '22 seconds'",
        "SELECT concat_ws(' ', 'move', new.document_id, old.position, new.position)",
    ),
}
CREATE = """
CREATE OR REPLACE FUNCTION {0}() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    PERFORM pg_notify('manyways_pages', payload) FROM ({4}) payloads (payload);
    RETURN NULL;
END $$;
CREATE TRIGGER {0} AFTER {2} ON translation_{1} FOR EACH ROW WHEN ({3}) EXECUTE FUNCTION {0}();
"""


class Migration(migrations.Migration):
    dependencies = [("translation", "0027_operations")]

    operations = [
        migrations.RunSQL([CREATE.format(name, *parts)], f"DROP FUNCTION {name} CASCADE")
        for name, parts in TRIGGERS.items()
    ]
