// Small habits of every form: ask before destroying, and never send twice.

document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post") return;
  const refused = form.dataset.confirm && !confirm(form.dataset.confirm);
  if (refused || form.querySelector("[aria-disabled]")) event.preventDefault();
  else if (!event.submitter?.matches("[data-downloads]")) event.submitter?.setAttribute("aria-disabled", "true");
});

// htmx shows no error by itself. A poll that fails needs none, since the next one follows.
document.addEventListener("htmx:responseError", ({ target, detail: { xhr, requestConfig } }) => {
  if (requestConfig.verb !== "post" || ![503, 507].includes(xhr.status)) return;
  const form = target.closest("form");
  const notice = form.querySelector(".outage") ?? form.appendChild(document.createElement("p"));
  Object.assign(notice, { className: "notice error outage", role: "alert" });
  notice.textContent = JSON.parse(xhr.responseText).error;
});

window.addEventListener("pageshow", () => {
  for (const button of document.querySelectorAll("form [aria-disabled]")) {
    button.removeAttribute("aria-disabled");
  }
});

document.addEventListener("change", (event) => {
  if (event.target.matches("[data-submits]")) event.target.form.requestSubmit();
  if (event.target.dataset.pathsIn) {
    // A browser sends a folder's files without their paths. The folder's own name is left out.
    const paths = [...event.target.files].map((file) => file.webkitRelativePath.replace(/^.*?\//, ""));
    event.target.form.elements[event.target.dataset.pathsIn].value = JSON.stringify(paths);
  }
  if (event.target.dataset.ticks) {
    for (const box of document.getElementsByName(event.target.dataset.ticks)) {
      if ((box.dataset.path ?? "").startsWith(event.target.dataset.folder ?? "")) box.checked = event.target.checked;
    }
  }
});

document.addEventListener("click", async (event) => {
  const button = event.target.closest("[data-copies]");
  if (!button) return;
  const field = document.getElementById(button.dataset.copies);
  field.select();
  // The clipboard API exists only on HTTPS and localhost.
  if (navigator.clipboard) await navigator.clipboard.writeText(field.value);
  else document.execCommand("copy");
  button.textContent = "Copied";
});
