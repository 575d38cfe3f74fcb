"""A document of each format, with the things that one release and the next may read differently."""

from tests.bad_input.documents import PACKAGES, PARAGRAPHS, excel_parts, zipped
from tests.bad_input.harness import SAMPLES
from tests.translation.formats.documents.word.packages import SCHEMAS, docx, relationships

PROSE = """Tickets cost approx. 30 euros, cf. fig. 3 on p. 5. Ask Prof. Adams, Dept. of Rail.
Dear %name%, you have :count tickets. Use %s or {0}. We wrote to %{email} and $user.
It rains. We stay. It rains. "Is it late?" she asked. No. 7 leaves at 9 a.m. Be there.
A conta, aprox. 30 euros, foi paga. См. рис. 2 на стр. 4.
This sentence is split by hand, and %name% ends it with %d words.
These two are merged. They mention :name and %s. A third stays apart.
"""
MARKDOWN = """---
title: The station
tags: [trains, tickets]
description: >
  A guide for
  first visits
---
import Tabs from '@theme/Tabs';

# Tickets {#tickets}

!!! warning "Closing doors"
    Stand back from the *edge*. Wait there.

!!! note

    Keep your ticket.

=== "By train"

    Take platform two.

:::note[Before you leave]

Check the time with ++ctrl+t++.

:::

::: tip
Bring a coat.
:::

--8<-- "fares.md"

<Card style={{margin: 0}} onClick={() => go("a")}>Ask at the window.</Card>

{/* keep this short */}

Read [the rules]({{< ref "rules.md" >}}) first. See [the map]({{ site.baseurl }}/map.html) too.

```{note}
Trains run **daily**. See {ref}`the fares <fares>`.
```

Platform
: Where the train stops.

![A plan](plan.png "The plan") shows it.[^1]

[^1]: It is not to scale.
"""
PAGE = """<!doctype html><html lang="en" dir="ltr"><title>The station</title>
<p><img src="a.png" title="<?php echo $t; ?> in blue"> Mind the gap.<br>Then board.</p>
<p><ruby>駅<rp>(</rp><rt>えき</rt><rp>)</rp></ruby> means station. <b>Learn it. Use it.</b></p>
<p hidden>Nobody sees this.</p><template><p>Nor this.</p></template>
<p>Dear <a href="x" title="Next">Next</a> %name%, see fig. 3 now.</p>
<svg><text>Exit</text></svg><textarea>Write here</textarea></html>
"""
HIDDEN = """<w:p><w:r><w:t xml:space="preserve">Doors open. </w:t></w:r><w:r><w:rPr><w:vanish/>
</w:rPr><w:t>Check this first.</w:t></w:r></w:p><w:p><w:r><w:rPr><w:vanish/></w:rPr>
<w:t>All hidden</w:t></w:r></w:p><w:p><w:r><w:t>See fig. 3, approx. 2 pages on.</w:t></w:r></w:p>"""
XLIFF = """<?xml version="1.0" encoding="UTF-8"?>
<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">
<file original="a" source-language="en" {}datatype="plaintext"><body>{}</body></file></xliff>"""
UNITS = """<trans-unit id="a"><source>Dear %name%, <g id="1">%d trains</g> left.</source>
<target>Cher %name%, <g id="1">%d trains</g> <x id="9"/>partis.</target></trans-unit>
<trans-unit id="b"><source>Split by hand, :name has %s left.</source></trans-unit>"""
KEYED_UNIT = """<trans-unit id="a" resname="gate.open_hint"><source>gate.open_hint</source>
<target>Open gate %s first.</target></trans-unit>"""
KEYED_PO = """msgid ""
msgstr ""
"Language: en\\n"
"Content-Type: text/plain; charset=UTF-8\\n"

msgid "gate.open_hint"
msgstr "Open gate %s first."

msgid "gate.close_hint"
msgstr "Close the gate."
"""
CATALOGUE = """{"hello": "Hello :name, you have :count seats and %total% bags.",
 "seat_one": "{{count}} seat", "seat_other": "{{count}} seats",
 "bag": "{{count}} bag", "bag_plural": "{{count}} bags",
 "car_one": "{{count}} car", "car_few": "{{count}} cars", "car_many": "{{count}} cars",
 "file": "{n, plural, one {One file} other {# files}}",
 "guest": "{n, plural, offset:1 =0 {Nobody} =1 {{host}} other {{host} and # guests}}"}
"""
BOX = f"""<wsDr xmlns="{SCHEMAS}/drawingml/2006/spreadsheetDrawing"
xmlns:a="{SCHEMAS}/drawingml/2006/main"><twoCellAnchor><sp><txBody><a:p><a:r><a:t>Mind the gap</a:t>
</a:r></a:p></txBody></sp></twoCellAnchor></wsDr>"""
ROWS = """<row r="1"><c r="A1" t="inlineStr"><is><t>Open</t></is></c><c r="B1" t="str">
<f>IF(A1="Open","Come in","Wait")</f><v>Come in</v></c></row>
<row r="2" hidden="1"><c r="A2" t="inlineStr"><is><t>A hidden row for %name%</t></is></c></row>"""


def documents():
    guides = {path.name: path.read_bytes() for path in sorted(SAMPLES.glob("guide*"))}
    texts = {
        "prose.txt": PROSE,
        "README": "Read me first. Then board.\n",
        "dialects.md": MARKDOWN,
        "page.html": PAGE,
        "units.xml": XLIFF.format('target-language="fr" ', UNITS),
        "keyed.xlf": XLIFF.format('target-language="en" ', KEYED_UNIT),
        "keyed.po": KEYED_PO,
        "catalogue.json": CATALOGUE,
        "app.arb": '{"hi": "Hello {name}, it\'s {n, plural, one {a day} other {{n} days}}"}',
        "cues.srt": "1\n00:00:01,000 --> 00:00:02,000\nHello %name%. <i>Come in.</i>\n",
    }
    office = {
        "fields.docx": docx(PARAGRAPHS + HIDDEN),
        "bilingual.xlsx": zipped(excel_parts()),
        "boxes.xlsx": _workbook(),
    }
    office |= {f"small.{suffix}": data for suffix, data in PACKAGES.items()}
    return guides | {name: text.encode() for name, text in texts.items()} | office


def _workbook():
    main = f'xmlns="{SCHEMAS}/spreadsheetml/2006/main"'
    return zipped(
        excel_parts()
        | {
            "xl/sheet.xml": f"<worksheet {main}><sheetData>{ROWS}</sheetData></worksheet>",
            "xl/_rels/sheet.xml.rels": relationships({"drawing": "drawing.xml"}),
            "xl/drawing.xml": BOX,
        }
    )
