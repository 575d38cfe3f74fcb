// Posts the secret that a link holds after "#", and takes it out of the browser's history.

function postSecret() {
  if (location.hash.length < 2) return;
  const form = document.getElementById("link-form");
  form.elements.link.value = location.hash;
  history.replaceState(null, "", location.pathname);
  form.submit();
}

postSecret();
window.addEventListener("hashchange", postSecret);
