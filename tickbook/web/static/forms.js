// Sends forms in the background, so that a refusal appears inside the form and nothing typed is lost.

function refuse(form, message) {
  const note = Object.assign(document.createElement("p"), { className: "note error refusal", textContent: message });
  note.setAttribute("role", "alert");
  (form.querySelector(".chosen") ?? form).append(note);
  note.scrollIntoView({ block: "nearest" });
}

async function send(form) {
  const response = await fetch(form.getAttribute("action"), {
    method: "POST",
    body: new FormData(form),
    headers: { Accept: "application/json" },
  });
  return response.json();
}

document.addEventListener("submit", async (event) => {
  const form = event.target;
  if (form.getAttribute("method") !== "post") return;
  event.preventDefault();
  if (form.ariaBusy) return;
  form.querySelector(".refusal")?.remove();
  form.ariaBusy = "true";
  const reply = await send(form).catch(() => ({
    error: "The server gave no answer, or the upload was too large. Reload to see whether anything was saved.",
  }));
  if (reply.location) {
    location.assign(reply.location);
  } else {
    form.ariaBusy = null;
    refuse(form, reply.error);
  }
});

// A reload or a bookmark must not announce the same decision again.
const address = new URL(location);
if (address.searchParams.has("done")) {
  address.searchParams.delete("done");
  history.replaceState(null, "", address);
}

// The back button can bring a page back as it was left, with its form still marked busy.
addEventListener("pageshow", () => document.querySelectorAll("[aria-busy]").forEach((form) => (form.ariaBusy = null)));
