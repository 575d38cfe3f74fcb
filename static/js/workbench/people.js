// Who else is in the document: badges in the toolbar, and beside the segments that they have open.

import { list } from "./list.js";

const bar = document.getElementById("people");
let shown = "";

export function showPeople(people) {
  if (JSON.stringify(people) !== shown) bar.replaceChildren(...people.map((p) => badge(p, "li")));
  shown = JSON.stringify(people);
  for (const old of list.querySelectorAll(".visitors")) old.remove();
  for (const [position, visitors] of Map.groupBy(people, (person) => person.position)) {
    const group = Object.assign(document.createElement("span"), { className: "visitors" });
    group.append(...visitors.slice(0, 2).map((person) => badge(person, "span")));
    list.querySelector(`[data-position="${position}"]`)?.append(group);
  }
}

function badge({ name, language, position, isHere }, tag) {
  const element = document.createElement(tag);
  const words = name.split(/[\s._-]+/).filter(Boolean);
  const initials = words.slice(0, 2).map((word) => [...word][0]).join("").toUpperCase();
  const description = `${name}, in ${language}${position ? ` at segment ${position}` : ""}`;
  const label = Object.assign(document.createElement("span"), { className: "unseen" });
  label.textContent = description;
  element.className = isHere ? "person here" : "person";
  element.title = description;
  element.append(initials, label);
  return element;
}
