<?xml version="1.0" encoding="utf-8"?>
<resources xmlns:xliff="urn:oasis:names:tc:xliff:document:1.2">
    <string name="host" translatable="false">rail.example</string>
    <string name="title">@string/host</string>
    <!-- On the button. [CHAR LIMIT=30] -->
    <string name="buy">Buy  a\u00A0ticket, it\'s "  easy"</string>
    <string name="leaves"><xliff:g id="train">%1$s</xliff:g> leaves <b>now</b></string>
    <string name="help"><![CDATA[Ask <a href=\"x\">us</a>]]></string>
    <plurals name="tickets">
        <item quantity="one">%d ticket to %s</item>
        <item quantity="other">%d tickets to %s</item>
    </plurals>
    <string-array name="classes">
        <item>First</item>
    </string-array>
</resources>
