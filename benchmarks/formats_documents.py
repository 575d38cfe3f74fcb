"""Time and memory of extract and merge for each document format, at two sizes.

Run `python -m benchmarks.formats_documents [SUFFIX...]`. Each figure comes from a fresh process.
"""

import argparse
import io
import json
import resource
import sys
import time
import zipfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import openpyxl

from tests.translation.formats.documents import small_files
from translation.formats.documents import Target, extract, merge

SCHEMAS = "http://schemas.openxmlformats.org"


def repeated(count: int, item: str, frame: str = "@") -> bytes:
    """`item` with `@` for its number, so many times, in the place of the frame's `@`."""
    return frame.replace("@", "".join(item.replace("@", str(n)) for n in range(count))).encode()


def docx(count: int) -> bytes:
    runs = "<w:r><w:t>Open file @ </w:t></w:r><w:r><w:rPr><w:b/></w:rPr><w:t>now</w:t></w:r>"
    frame = (
        f'<w:document xmlns:w="{SCHEMAS}/wordprocessingml/2006/main"><w:body>@</w:body>'
        "</w:document>"
    )
    link = f'<Relationship Id="1" Type="{SCHEMAS}/officeDocument" Target="word/document.xml"/>'
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", f"<Relationships>{link}</Relationships>")
        archive.writestr("word/document.xml", repeated(count, f"<w:p>{runs}</w:p>", frame))
    return output.getvalue()


def xlsx(count: int) -> bytes:
    workbook, output = openpyxl.Workbook(write_only=True), io.BytesIO()
    sheet = workbook.create_sheet()
    sheet.append(["key", "en", "fr"])
    for number in range(count):
        sheet.append([f"k{number}", f"Open file {number} in %s"])
    workbook.save(output)
    return output.getvalue()


def pptx(count: int) -> bytes:
    runs = '<a:r><a:t>Open file @ </a:t></a:r><a:r><a:rPr b="1"/><a:t>now</a:t></a:r>'
    return small_files.pptx(
        *[repeated(min(count, 20), small_files.shape(runs)).decode()] * -(-count // 20)
    )


def opendocument(kind: str, item: str, frame: str = "@") -> Callable[[int], bytes]:
    """`item` holds a paragraph in the place of its `P`."""
    paragraph = '<text:p>Open file @ <text:span text:style-name="B">now</text:span></text:p>'
    bold = '<style:text-properties fo:font-weight="bold"/>'
    style = f'<style:style style:name="B" style:family="text">{bold}</style:style>'
    item = item.replace("P", paragraph)
    return lambda n: small_files.opendocument(kind, repeated(n, item, frame).decode(), style)


def idml(count: int) -> bytes:
    bold = small_files.characters("<Content>now</Content><Br/>", 'FontStyle="Bold"')
    return small_files.idml(repeated(count, small_files.characters("Open file @ ") + bold).decode())


DOCUMENTS: dict[str, Callable[[int], bytes]] = {
    "txt": lambda n: repeated(n // 2, "Open file @ in the editor. Then close it again.\n"),
    "html": lambda n: repeated(n, "<p>Open file @ in <b>the editor</b>.</p>\n"),
    "md": lambda n: repeated(n, "Open file @ in **the editor**.\n\n"),
    "srt": lambda n: repeated(n, "@\n00:00:01,000 --> 00:00:02,000\nOpen <i>file</i> @\n\n"),
    "json": lambda n: json.dumps({f"k{i}": f"Open file {i} in {{app}}" for i in range(n)}).encode(),
    "po": lambda n: repeated(n, '#, c-format\nmsgid "Open file @ in %s"\nmsgstr ""\n\n'),
    "csv": lambda n: repeated(n, "k@,Open file @ in %s,\n", "key,en,fr\n@"),
    "xlsx": xlsx,
    "docx": docx,
    "pptx": pptx,
    "odt": opendocument("text", "P"),
    "odp": opendocument("presentation", "<draw:page><draw:frame>P</draw:frame></draw:page>"),
    "ods": opendocument(
        "spreadsheet",
        "<table:table-row><table:table-cell>P</table:table-cell></table:table-row>",
        "<table:table>@</table:table>",
    ),
    "idml": idml,
    "1.xlf": lambda n: repeated(
        n,
        '<trans-unit id="@"><source>Open file @ <g id="1">now</g></source></trans-unit>\n',
        '<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2"><file><body>@</body></file></xliff>',
    ),
    "2.xlf": lambda n: repeated(
        n,
        '<unit id="@"><segment><source>Open file @ <pc id="1">now</pc></source></segment></unit>\n',
        '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0"><file>@</file></xliff>',
    ),
}


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        2**20 if sys.platform == "darwin" else 2**10
    )


def measure(suffix: str, count: int) -> tuple[float, float, float]:
    """CPU seconds to extract and to merge, and the megabytes that both add to the peak."""
    name, data = f"a.{suffix}", DOCUMENTS[suffix](count)
    extract(DOCUMENTS[suffix](2), name, "en", "fr")
    baseline, start = peak_megabytes(), time.process_time()
    targets = {s.id: Target(f"é {s.source}") for s in extract(data, name, "en", "fr")}
    extracted = time.process_time()
    merge(data, name, targets, "en", "fr")
    if len(targets) != count:
        raise SystemExit(f"{name} gave {len(targets)} segments instead of {count}.")
    return extracted - start, time.process_time() - extracted, peak_megabytes() - baseline


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suffixes", nargs="*", default=DOCUMENTS)
    parser.add_argument("--size", type=int, default=10_000, help="segments of the smaller file")
    arguments = parser.parse_args()
    sizes = arguments.size, 10 * arguments.size
    print("| Format | Extract, s | Merge, s | Memory, MB | Time grows | Memory grows |")
    print("|---|---|---|---|---|---|")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for suffix in arguments.suffixes:
            small, large = (pool.submit(measure, suffix, size).result() for size in sizes)
            print(
                f"| {suffix} | {small[0]:.1f} → {large[0]:.1f} | {small[1]:.1f} → {large[1]:.1f} "
                f"| {small[2]:.0f} → {large[2]:.0f} | {sum(large[:2]) / sum(small[:2]):.1f}× "
                f"| {large[2] / small[2]:.1f}× |",
                flush=True,
            )


if __name__ == "__main__":
    main()
