"""A page learns of others' work from its socket, and by asking where it has none."""

import pytest
from playwright.sync_api import expect

from tests.browser.pages import row_with
from tests.installation import wait_until

TEXT = "The tram leaves at noon.\nThe harbour is near the museum.\n"


@pytest.mark.parametrize("has_socket", [True, False])
def test_a_colleagues_text_arrives_with_a_socket_and_without(visit, demo, has_socket):
    writer, reader, frames = visit(), visit(), []
    demo.show_new_document(writer, f"tram-{has_socket}.txt", TEXT, "fr")
    demo.settle()
    if has_socket:
        reader.on("websocket", lambda each: each.on("framereceived", lambda f: frames.append(f)))
    else:
        reader.route_web_socket("**/socket/", lambda socket: socket.close())

    def hear(words):
        # Playwright delivers events only while it is being called.
        wait_until(lambda: reader.title() and any(words in frame for frame in frames))

    demo.show(reader, writer.url)
    if has_socket:
        hear('"listening": true')
    row_with(writer, "harbour").locator(".text").click()
    writer.keyboard.press("Control+A")
    writer.keyboard.insert_text("Le port est loin du musée.")
    writer.keyboard.press("Control+Enter")

    expect(row_with(reader, "harbour")).to_contain_text("Le port est loin du musée.")
    if has_socket:
        hear(f"[{row_with(reader, 'harbour').get_attribute('data-id')}, ")
    assert not any("port" in frame for frame in frames)
