// Who else is in the document: badges in the toolbar, and beside the segments that they have open.

import { list, rowAt } from "./list.js";

const bar = document.getElementById("people");
let shown = "";

export function showPeople(people) {
  if (JSON.stringify(people) !== shown) bar.replaceChildren(...badges(people, "li"));
  shown = JSON.stringify(people);
  for (const old of list.querySelectorAll(".visitors")) old.remove();
  for (const [place, visitors] of Map.groupBy(people, (person) => person.place ?? person.position)) {
    const group = Object.assign(document.createElement("span"), { className: "visitors" });
    group.append(...badges(visitors, "span").slice(0, 2));
    rowAt(place)?.append(group);
  }
}

/** One for each person, who is in several languages for a while after changing tabs. */
function badges(people, tag) {
  return [...Map.groupBy(people, ({ name }) => name)].map(([name, places]) => badge(name, places, tag));
}

function badge(name, places, tag) {
  const element = document.createElement(tag);
  const words = name.split(/[\s._()-]+/).filter(Boolean);
  const initials = words.slice(0, 2).map((word) => [...word][0]).join("").toUpperCase();
  const where = ({ language, position }) => `in ${language}${position ? ` at segment ${position}` : ""}`;
  const description = [name, ...places.map(where)].join(", ");
  const label = Object.assign(document.createElement("span"), { className: "unseen" });
  label.textContent = description;
  element.className = places.some(({ isHere }) => isHere) ? "person here" : "person";
  element.title = description;
  element.append(initials, label);
  return element;
}
