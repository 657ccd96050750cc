// Highlights the chosen row or finding on its page, and opens the editor in place. Each link works without this too.

const viewer = document.querySelector(".viewer");
const sheet = viewer.querySelector(".sheet");
const pageNumber = document.getElementById("page-number");
const editor = document.getElementById("editor");
const correction = document.getElementById("correct");

let marked = document.querySelector(".selected[data-page]");
let turning = Promise.resolve();

async function turnTo(number) {
  if (!pageNumber || !(number >= 1 && number <= viewer.dataset.pages) || number === Number(pageNumber.textContent)) return;
  const response = await fetch(`${viewer.dataset.home}/pages/${number}`);
  if (!response.ok || response.redirected) return location.reload();
  sheet.innerHTML = await response.text();
  pageNumber.textContent = number;
  sheet.scrollTop = 0;
}

async function drawHighlight() {
  const rect = document.getElementById("highlight");
  if (!rect) return;
  const here = marked?.dataset.box && marked.dataset.page === pageNumber.textContent;
  const [left, top, right, bottom] = here ? marked.dataset.box.split(" ").map(Number) : [0, 0, 0, 0];
  for (const [name, value] of Object.entries({ x: left, y: top, width: right - left, height: bottom - top })) {
    rect.setAttribute(name, value);
  }
  await sheet.querySelector("img").decode().catch(() => {});
  const [box, frame] = [rect.getBoundingClientRect(), sheet.getBoundingClientRect()];
  if (here && (box.top < frame.top || box.bottom > frame.bottom || box.left < frame.left || box.right > frame.right)) {
    sheet.scrollBy(box.x + box.width / 2 - frame.x - frame.width / 2, box.y + box.height / 2 - frame.y - frame.height / 2);
  }
}

// One after another, so that a slow page cannot arrive late and show under another row's highlight.
function show(wantedPage) {
  turning = turning.then(() => turnTo(wantedPage())).then(drawHighlight).catch(() => {});
}

function rowOf(item) {
  return document.getElementById(`row-${item.dataset.row ?? item.dataset.forRow}`);
}

function choose(item) {
  document.querySelectorAll(".selected").forEach((each) => each.classList.remove("selected"));
  item.classList.add("selected");
  rowOf(item)?.classList.add("selected");
  if (editor && editor.previousElementSibling !== rowOf(item)) editor.hidden = true;
  marked = item;
  show(() => Number(marked.dataset.page));
}

function fillValue() {
  const { field, value } = correction.elements;
  value.value = JSON.parse(editor.previousElementSibling.dataset.values)[field.value] ?? "";
  value.setAttribute("list", `choices-${field.value}`);
}

function edit(row, field) {
  row.after(editor);
  editor.hidden = false;
  editor.querySelectorAll("[name=row]").forEach((input) => (input.value = row.dataset.row));
  editor.querySelectorAll(".refusal").forEach((note) => note.remove());
  document.getElementById("printed").textContent = row.dataset.printed;
  const known = field in JSON.parse(row.dataset.values);
  correction.elements.field.value = known ? field : row.closest("table").dataset.mainField;
  fillValue();
  const { top, bottom } = editor.getBoundingClientRect();
  if (top < 160 || bottom > innerHeight) editor.scrollIntoView({ block: "center" });
  correction.elements.value.focus();
  correction.elements.value.select();
}

function closeEditor() {
  editor.hidden = true;
  editor.previousElementSibling.querySelector("a").focus();
}

document.addEventListener("focusin", (event) => {
  if (event.target.matches("[data-step]:focus-visible")) choose(event.target.closest("[data-page]"));
});

// A first click chooses. A click on the chosen row's cell, on its number or on Correct opens the editor, as does Enter.
document.addEventListener("click", (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey) return;
  const { target } = event;
  const turn = target.closest("[data-turn]");
  const item = target.closest("[data-page]");
  if (turn) show(() => Number(pageNumber.textContent) + Number(turn.dataset.turn));
  else if (target.closest("[data-cancel]")) closeEditor();
  else if (target.id === "zoom") return show(() => 0);
  else if (item && !target.closest("button, .dialog")) {
    const row = rowOf(item);
    const byKey = event.detail === 0 && item.querySelector("[data-correct]");
    const correcting = item === row ? item === marked || target.closest("a") : target.closest("[data-correct]") || byKey;
    // The row is in another dataset or part of the list: the link has the server show it.
    if (correcting && !row) location.assign(item.querySelector("[data-correct]").href);
    choose(item);
    if (correcting && row && editor) edit(row, target.closest("[data-field]")?.dataset.field);
  } else return;
  event.preventDefault();
});

editor?.addEventListener("keydown", (event) => event.key === "Escape" && closeEditor());
correction?.elements.field.addEventListener("change", fillValue);

if (editor && !editor.hidden) edit(editor.previousElementSibling, correction.elements.field.value);
show(() => 0);
