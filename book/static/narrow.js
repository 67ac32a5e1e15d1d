// On a narrow screen, say what scrolls sideways, and keep each verdict in sight.
"use strict";

for (const table of document.querySelectorAll("article table:has(thead)")) {
  const titles = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.trim());
  if (!titles.includes("verdict")) continue;
  table.classList.add("verdicts");
  for (const cell of table.querySelectorAll("tbody td")) cell.dataset.title = titles[cell.cellIndex];
}

{
  const boxes = document.querySelectorAll(
    "article :is(div.equation, .table-wrapper, p:has(img), .cell_output, .output.text_html, .output pre)");
  const mark = () => {
    const wide = [...boxes].map((box) => box.scrollWidth > box.clientWidth + 2);
    boxes.forEach((box, k) => box.classList.toggle("wide", wide[k]));
  };
  new ResizeObserver(() => requestAnimationFrame(mark)).observe(document.querySelector("article"));
}
